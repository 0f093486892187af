// Elementary trees as rules. Each node gets a symbol for its bottom (its children) and one for
// its top (after adjunction), and the Mix schema's completion steps become their rules:
//
//   Comp       top -> bottom              LAdjComp   top -> left-trees bottom
//   LRFoot     foot -> (nothing)          RAdjComp   top -> bottom right-trees
//   SubsComp   site -> top of a root      AdjComp0   top -> wrapping-trees around bottom
//
// Symbols with equal rules are one symbol, so equal subtrees are parsed once.
#pragma once

#include "budget.hpp"
#include "classification.hpp"
#include "tables.hpp"

namespace tag {

class Lowering {
public:
    Lowering(const TreeSet& set, const std::vector<Instance>& instances)
        : set_(set), instances_(instances), adjuncts_(set, instances),
          sides_(classify(set, instances)) {}

    RuleSet run(Budget& budget) {
        std::vector<Definition> roots(instances_.size());
        for (Id instance = 0; instance < size_of(instances_); ++instance) {
            const Tree& tree = tree_of(instance);
            roots[instance] = lower_tree(instance);
            if (tree.role == Tree::INITIAL)
                emit(site(set_.nodes[tree.root].label), std::move(roots[instance]), instance);
            budget.spend(20, [&] { return bytes_of(out_.rules, out_.parts); });
        }
        for (const auto& [symbol, instance] : memberships_) {
            emit(symbol, roots[instance], instance);
            budget.spend(5, [&] { return bytes_of(out_.rules, out_.parts); });
        }
        for (const Start& start : set_.starts) out_.goals.push_back({site(start.label), start.cost});
        return std::move(out_);
    }

private:
    // In a definition, ITSELF is the symbol being defined. NONE is a symbol that derives just
    // the empty string, in one way, and is left out.
    static constexpr Id ITSELF = -2;
    struct Alternative {
        std::vector<Part> parts;
        Id foot = NONE;
    };
    using Definition = std::vector<Alternative>;
    enum Family : Id { LEFT_SISTERS = WRAPPING + 1, RIGHT_SISTERS, SITES, FEET };

    Definition lower_tree(Id instance) {
        const Tree& tree = tree_of(instance);
        Id anchors_left = size_of(instances_[instance].anchors);
        root_ = tree.root;
        tops_.resize(set_.nodes[root_].end - root_);
        for (Id node = set_.nodes[root_].end - 1;; --node) {
            const Node& at = set_.nodes[node];
            Id leaf = NONE;
            if (at.kind == WORD) leaf = terminal(at.label);
            if (at.kind == ANCHOR) leaf = terminal(instances_[instance].anchors[--anchors_left]);
            if (at.kind == SITE) leaf = site(at.label);
            if (at.kind == FOOT && sides_[instance] == WRAPPING) leaf = named(FEET, at.label);
            Definition top = adjoin(node, at.kind == INNER ? children(node) : just(leaf));
            if (node == root_) return top;
            tops_[node - root_] = define(top);
        }
    }

    // With sisters, a chain of symbols for ever longer prefixes, each of which may take more.
    Definition children(Id node) {
        Id group = adjuncts_.group_at(node);
        Id left = members(LEFT_SISTERS, group), right = members(RIGHT_SISTERS, group);
        Id head = left == NONE && right == NONE ? NONE : set_.head_child(node);
        Definition prefix{{}};
        Id slot = 0;
        auto take_sisters = [&](Id sisters) {
            if (sisters == NONE) return;
            prefix.push_back({{same(ITSELF), {sisters, Part::SISTER, slot}}});
            prefix = just(define(prefix));
        };
        take_sisters(left);
        set_.each_child(node, [&](Id child) {
            Id top = tops_[child - root_];
            if (top != NONE) prefix[0].parts.push_back({top, Part::CHILD, child - node});
            ++slot;
            take_sisters(child < head ? left : right);
        });
        return prefix;
    }

    Definition adjoin(Id node, Definition bottom) {
        const Node& host = set_.nodes[node];
        Id group = adjuncts_.group_at(node);
        if (adjuncts_[group].auxiliary.empty()) return host.obligatory ? Definition{} : bottom;
        Id below = intern(bottom);
        if (set_.simultaneous) {
            Definition any_number = adjunctions(host, group, ITSELF);
            any_number.push_back({{same(below)}});
            below = intern(any_number);
            if (!host.obligatory) return just(below);
        }
        Definition top = adjunctions(host, group, below);
        if (!host.obligatory) top.push_back({{same(below)}});
        return top;
    }

    Definition adjunctions(const Node& host, Id group, Id below) {
        Definition found;
        for (Side side : {LEFT, RIGHT, WRAPPING}) {
            Part trees{members(side, group), Part::ADJUNCT, 0};
            if (trees.symbol == NONE) continue;
            if (side == LEFT) found.push_back({{trees, same(below)}});
            if (side == RIGHT) found.push_back({{same(below), trees}});
            if (side == WRAPPING) found.push_back({{trees, same(below)}, named(FEET, host.label)});
        }
        return found;
    }

    // The symbol for a group's trees of one side or family, or NONE if it has none.
    Id members(Id family, Id group) {
        const Adjuncts::Group& all = adjuncts_[group];
        const std::vector<Id>& candidates = family == LEFT_SISTERS    ? all.left_sisters
                                            : family == RIGHT_SISTERS ? all.right_sisters
                                                                      : all.auxiliary;
        if (candidates.empty()) return NONE;
        if (std::exchange(names_[{family, group, 1}], 0) == NONE)
            for (Id instance : candidates)
                if (family > WRAPPING || sides_[instance] == family)
                    memberships_.push_back({named(family, group), instance});
        return names_.find({family, group});
    }

    // Like intern, but makes no symbol where the definition adds nothing.
    Id define(const Definition& definition) {
        bool nothing = definition.size() == 1 && definition[0].parts.empty();
        return nothing ? NONE : intern(definition);
    }

    Id intern(const Definition& definition) {
        if (definition.size() == 1 && definition[0].parts.size() == 1) {
            const Part& only = definition[0].parts[0];
            if (only.role == Part::SAME) return only.symbol;
        }
        key_.clear();
        for (const Alternative& alternative : definition) {
            key_.insert(key_.end(), {size_of(alternative.parts), alternative.foot});
            for (const Part& part : alternative.parts)
                key_.insert(key_.end(), {part.symbol, part.role, part.detail});
        }
        Id number = definitions_.intern(key_);
        if (number == size_of(defined_)) {
            defined_.push_back(out_.symbols++);
            emit(defined_.back(), definition, NONE);
        }
        return defined_[number];
    }

    void emit(Id lhs, const Definition& definition, Id instance) {
        Id tree = instance == NONE ? NONE : instances_[instance].tree;
        double cost = instance == NONE ? 0 : tree_of(instance).cost;
        for (const Alternative& alternative : definition) {
            Id first = size_of(out_.parts);
            for (Part part : alternative.parts) {
                if (part.symbol == ITSELF) part.symbol = lhs;
                out_.parts.push_back(part);
            }
            out_.rules.push_back({lhs, first, size_of(out_.parts), tree, alternative.foot, cost});
        }
    }

    static Part same(Id symbol) { return {symbol, Part::SAME, 0}; }
    static Definition just(Id symbol) {
        return symbol == NONE ? Definition{{}} : Definition{{{same(symbol)}}};
    }

    Id symbol_in(Id& slot) { return slot == NONE ? slot = out_.symbols++ : slot; }
    Id named(Id family, Id name) { return symbol_in(names_[{family, name}]); }
    Id site(Id label) { return named(SITES, label); }
    Id terminal(Id number) { return symbol_in(out_.terminals[{number}]); }
    const Tree& tree_of(Id instance) const { return set_.trees[instances_[instance].tree]; }

    const TreeSet& set_;
    const std::vector<Instance>& instances_;
    Adjuncts adjuncts_;
    std::vector<Side> sides_;
    RuleSet out_;
    IdMap names_;
    Interner definitions_;
    std::vector<Id> defined_, key_;
    std::vector<std::pair<Id, Id>> memberships_;  // a symbol and an instance whose root it has
    Id root_ = NONE;
    std::vector<Id> tops_;  // by node of the tree at root_
};

inline Tables* new_tables(const TreeSet& set, const std::vector<Instance>& instances,
                          Budget& budget) {
    return new Tables(Lowering(set, instances).run(budget));
}

}  // namespace tag
