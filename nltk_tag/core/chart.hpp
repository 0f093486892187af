// The Mix schema, left to right. One column holds the items that end at one position, and is
// filled from its shortest spans to its longest.
//
// Items that cover no word are the same everywhere, so they are derived once, before the first
// column, and have no position. An edge's label is its rule, or NONE if the rule is unfinished,
// or reading_label(r) for a word.
#pragma once

#include "forest.hpp"
#include "prediction.hpp"

namespace tag {

// The token at `position` can be `terminal`.
struct Reading {
    Id position, terminal;
    double cost;
};

// Its own inverse.
constexpr Id reading_label(Id reading) { return -2 - reading; }

// A gap is one Id made from its two ends.
constexpr Id MOST_TOKENS = 40000;

class Chart {
public:
    Chart(const Tables& tables, Forest& forest, Budget& budget)
        : tables_(tables), forest_(forest), budget_(budget), prediction_(tables),
          onward_(tables.states, {NOWHERE, 0, 0}) {}

    void parse(Id length, const std::vector<Reading>& readings) {
        length_ = length;
        agendas_.resize(length + 1);
        std::vector<std::pair<Id, Id>> by_position;
        for (Id reading = 0; reading < size_of(readings); ++reading)
            if (symbol_of(readings[reading]) != NONE)
                by_position.push_back({readings[reading].position, reading});
        Lists<Id> read_at(length + 1, by_position);

        derive_empty_items();
        for (end_ = 0; end_ <= length; ++end_) {
            std::vector<Id> next_word;
            for (Id reading : read_at[end_]) next_word.push_back(symbol_of(readings[reading]));
            prediction_.look_ahead(next_word);
            if (end_ == 0) {
                for (const Goal& goal : tables_.goals) prediction_.predict(goal.symbol);  // Init
                continue;
            }
            begin_column();
            for (Id reading : read_at[end_ - 1]) scan(readings[reading], reading);
            for (Id start = end_; start--;) close(start);
            expect_next_symbols();
            budget_.spend(end_, [&] { return bytes(); });
        }
        find_goal();
    }

private:
    static constexpr Id NOWHERE = -1;
    static constexpr Id NO_GAP = 0, EMPTY_GAP = 1;

    // `code` is a symbol if the item is complete, and otherwise a state.
    struct Item {
        Id code, start, gap;
    };
    // An unfinished item that `next` continues, once its symbol is found.
    struct Waiting {
        Id item, next, start, gap;
    };
    struct Onward {
        Id end, first, last;
    };

    void derive_empty_items() {
        for (Id rule : tables_.empty_rules) complete(rule, NOWHERE, NO_GAP, NONE, NONE);
        close(NOWHERE);
    }

    void begin_column() {
        column_ = size_of(items_);
        known_.clear();
        viable_.clear();
    }

    void scan(const Reading& reading, Id number) {
        Id symbol = symbol_of(reading);
        if (prediction_.predicted(reading.position, symbol))
            derive(true, {symbol, reading.position, NO_GAP}, NONE, NONE, reading_label(number),
                   reading.cost);
    }

    void close(Id start) {
        for (Id item; (item = agendas_[start + 1].pop(forest_)) != NONE;) {
            if (forest_.vertices[item].complete) use_complete(item);
            else skip_empty_symbols(item);
        }
    }

    // Comp, SubsComp, LAdjComp and RAdjComp, which differ only in their rules.
    void use_complete(Id item) {
        const auto [symbol, start, gap] = items_[item];
        if (start == NOWHERE) {
            empty_items_.add({symbol}, item);
        } else if (Id list = waiting_lists_.find({start, symbol}); list != NONE) {
            for (const Waiting& left : waiting_[start - 1][list])
                advance(left.next, left.start, left.gap | gap, left.item, item);
        }
        for (const Opening& opening : tables_.openings[symbol])
            if (predicted(start, opening.lhs)) advance(opening.next, start, gap, NONE, item);
        empty_prefixes_.each({symbol}, [&](Waiting left) {
            if (predicted(start, tables_.lhs_of[left.next]))
                advance(left.next, start, left.gap | gap, left.item, item);
        });
        if (tables_.has_gaps) {
            use_as_bottom(item);
            use_as_wrapping_tree(item);
        }
    }

    void skip_empty_symbols(Id item) {
        const Item left = items_[item];
        if (left.start == NOWHERE)
            for (const Move& move : tables_.moves[left.code])
                empty_prefixes_.add({move.symbol}, {item, move.next, NOWHERE, left.gap});
        for (const Move& move : tables_.empty_moves[left.code])
            empty_items_.each({move.symbol}, [&](Id empty) {
                advance(move.next, left.start, left.gap | items_[empty].gap, item, empty);
            });
    }

    // FootComp, and AdjComp0 where the tree adds no word and so was finished first.
    void use_as_bottom(Id item) {
        const Item bottom = items_[item];
        Range<Id> rules = tables_.wraps_by_bottom[bottom.code];
        if (rules.empty()) return;
        Id span = span_of(bottom.start);
        for (Id number : rules) {
            const Rule& rule = tables_.rules[number];
            if (!predicted(bottom.start, rule.foot)) continue;
            Id trees = tables_.parts_of(rule)[0].symbol;
            // The foot has one edge, however many bottoms lie in its gap.
            if (known_.find({rule.foot, bottom.start, span}) == NONE)
                derive(true, {rule.foot, bottom.start, span}, NONE, NONE, NONE, 0);
            bottoms_.add({trees, span}, {item, number});
            wordless_trees_.each({trees, span}, [&](Id tree) { wrap(number, tree, item); });
        }
    }

    // AdjComp0
    void use_as_wrapping_tree(Id item) {
        const Item tree = items_[item];
        if (tables_.wraps_by_tree[tree.code].empty()) return;
        bottoms_.each({tree.code, tree.gap},
                      [&](std::pair<Id, Id> bottom) { wrap(bottom.second, item, bottom.first); });
        if (tree.gap == span_of(tree.start)) wordless_trees_.add({tree.code, tree.gap}, item);
    }

    void wrap(Id rule, Id tree, Id bottom) {
        Id start = items_[tree].start;
        if (predicted(start, tables_.rules[rule].lhs))
            complete(rule, start, items_[bottom].gap, tree, bottom);
    }

    void advance(Id state, Id start, Id gap, Id left, Id right) {
        for (Id rule : tables_.completions[state]) complete(rule, start, gap, left, right);
        bool goes_on = start == NOWHERE ? !tables_.moves[state].empty()
                                        : !viable_moves(state).empty() ||
                                              !tables_.empty_moves[state].empty();
        if (goes_on) derive(false, {state, start, gap}, left, right, NONE, 0);
    }

    void complete(Id number, Id start, Id gap, Id left, Id right) {
        const Rule& rule = tables_.rules[number];
        derive(true, {rule.lhs, start, gap}, left, right, number, rule.cost);
    }

    void derive(bool complete, const Item& item, Id left, Id right, Id label, double cost) {
        Id& known = known_[{complete ? item.code : ~item.code, item.start, item.gap}];
        if (known == NONE) {
            known = forest_.add_vertex(complete);
            items_.push_back(item);
        }
        // Most unfinished items need nothing done until their column ends.
        if (forest_.add_edge(known, left, right, label, cost) &&
            (complete || item.start == NOWHERE || !tables_.empty_moves[item.code].empty()))
            agendas_[item.start + 1].push(known, forest_.cost_of(known));
        budget_.spend(1, [&] { return bytes(); });
    }

    // The moves from `state` over symbols that can start with the next word.
    Range<Move> viable_moves(Id state) {
        Onward& onward = onward_[state];
        if (onward.end != end_) {
            onward = {end_, size_of(viable_), 0};
            for (const Move& move : tables_.moves[state])
                if (prediction_.can_start(move.symbol)) viable_.push_back(move);
            onward.last = size_of(viable_);
        }
        return slice(viable_, onward.first, onward.last);
    }

    void expect_next_symbols() {
        expected_.clear();
        Id lists = 0;
        for (Id number = column_; number < size_of(items_); ++number) {
            if (forest_.vertices[number].complete) continue;
            const Item& item = items_[number];
            for (const Move& move : viable_moves(item.code)) {
                Id& list = waiting_lists_[{end_, move.symbol}];
                if (list == NONE) {
                    list = lists++;
                    prediction_.predict(move.symbol);
                }
                expected_.push_back({list, {number, move.next, item.start, item.gap}});
            }
        }
        waiting_bytes_ += waiting_.emplace_back(lists, expected_).bytes();
    }

    void find_goal() {
        for (const Goal& goal : tables_.goals) {
            Id item = known_.find({goal.symbol, length_ ? 0 : NOWHERE, NO_GAP});
            if (item == NONE) continue;
            if (forest_.goal == NONE) forest_.goal = forest_.add_vertex(false);
            forest_.add_edge(forest_.goal, NONE, item, NONE, goal.cost);
        }
    }

    bool predicted(Id start, Id symbol) const {
        return start == NOWHERE || prediction_.predicted(start, symbol);
    }
    Id span_of(Id start) const {
        return start == NOWHERE ? EMPTY_GAP : 2 + start * (length_ + 1) + end_;
    }
    Id symbol_of(const Reading& reading) const { return tables_.terminals.find({reading.terminal}); }

    std::size_t bytes() const {
        return forest_.bytes() + bytes_of(items_, expected_) + known_.bytes() + waiting_bytes_ +
               waiting_lists_.bytes() + bottoms_.bytes() + prediction_.bytes();
    }

    const Tables& tables_;
    Forest& forest_;
    Budget& budget_;
    Prediction prediction_;
    Id length_ = 0, end_ = 0;

    std::vector<Item> items_;      // parallel to the forest's vertices
    Id column_ = 0;                // the first item that ends at end_
    IdMap known_;                  // the items that end at end_
    std::vector<Agenda> agendas_;  // by start + 1

    std::vector<Lists<Waiting>> waiting_;  // by position - 1
    IdMap waiting_lists_;                  // by position and symbol
    std::vector<std::pair<Id, Waiting>> expected_;
    std::size_t waiting_bytes_ = 0;
    std::vector<Onward> onward_;  // by state: its viable moves at `end`
    std::vector<Move> viable_;

    KeyedLists<Id> empty_items_;          // by symbol
    KeyedLists<Waiting> empty_prefixes_;  // by the symbol that they wait for

    // By the symbol of the wrapping trees and by gap.
    KeyedLists<std::pair<Id, Id>> bottoms_;  // an item and its rule
    KeyedLists<Id> wordless_trees_;
};

inline void fill_forest(const Tables& tables, Id length, const std::vector<Reading>& readings,
                        Forest& forest, Budget& budget) {
    Chart(tables, forest, budget).parse(length, readings);
}

}  // namespace tag
