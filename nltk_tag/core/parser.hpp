// A grammar in the core, which any number of threads may parse with.
#pragma once

#include <memory>
#include <mutex>

#include "chart.hpp"
#include "inside.hpp"
#include "lowering.hpp"

namespace tag {

struct Parse {
    std::shared_ptr<const Tables> tables;
    Forest forest;
    std::vector<Constituent> constituents;  // of a bottom-up search

    // Each tree that some derivation has, with the number of uses that one drawn by probability has.
    std::vector<std::pair<Id, double>> expected_uses(Budget& budget) const {
        std::vector<std::pair<Id, double>> found;
        if (forest.goal == NONE) return found;
        std::vector<double> uses = Inside(forest, budget).expected_uses(size_of(tables->rules));
        for (Id rule = 0; rule < size_of(uses); ++rule)
            if (uses[rule] && tables->rules[rule].tree != NONE)
                found.push_back({tables->rules[rule].tree, uses[rule]});
        return found;
    }
};

class Parser {
public:
    TreeSet trees;
    CheckedPaths paths;

    // Call this first.
    void ignore(const std::vector<Id>& features) { first_store_.scratch.ignored = features; }

    // From now on use these instances for every sentence.
    void fix(const std::vector<Instance>& instances, Budget& budget) {
        fixed_ = compile(instances, first_store_, true, budget);
    }

    void parse(const std::vector<Instance>& instances, const Sentence& sentence, Strategy strategy,
               Parse& result, Budget& budget) {
        std::unique_ptr<Features> store = borrow_store();
        result.tables = fixed_ ? fixed_ : compile(instances, *store, false, budget);
        Chart chart(*result.tables, *store, strategy, result.forest, budget);
        chart.parse(sentence);
        if (strategy == BOTTOM_UP) result.constituents = chart.constituents();
        // What was unified serves later sentences too, until it takes too much room.
        if (store->bytes() > first_store_.bytes() + std::min(KEPT_BYTES, budget.most_bytes() / 4)) return;
        std::lock_guard<std::mutex> lock(mutex_);
        idle_stores_.push_back(std::move(store));
    }

private:
    static constexpr double KEPT_BYTES = 200e6;

    std::shared_ptr<const Tables> compile(const std::vector<Instance>& instances, Features& store,
                                          bool restricts, Budget& budget) const {
        RuleSet rules = Lowering(trees, instances, store).run(budget);
        return std::make_shared<Tables>(std::move(rules), store, restricts && trees.has_features);
    }

    std::unique_ptr<Features> borrow_store() {
        std::lock_guard<std::mutex> lock(mutex_);
        if (idle_stores_.empty()) return std::make_unique<Features>(first_store_);
        std::unique_ptr<Features> store = std::move(idle_stores_.back());
        idle_stores_.pop_back();
        return store;
    }

    std::shared_ptr<const Tables> fixed_;
    Features first_store_{paths};  // holds the graphs of the fixed tables
    std::vector<std::unique_ptr<Features>> idle_stores_;
    std::mutex mutex_;
};

}  // namespace tag
