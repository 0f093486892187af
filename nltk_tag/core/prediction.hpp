// The left-corner and next-word filters (Moore 2000, "Improved Left-Corner Chart Parsing for
// Large Context-Free Grammars"). They stand in for all the Pred steps of the Mix schema.
#pragma once

#include "tables.hpp"

namespace tag {

class Prediction {
public:
    // Without `looks_ahead`, every symbol counts as able to start anywhere.
    Prediction(const Tables& tables, const Features& features, bool looks_ahead)
        : tables_(tables), features_(features), looks_ahead_(looks_ahead),
          reached_(tables.symbols, {NONE, NONE}) {}

    // Move to the next position, and find the symbols that can start with one of `terminals`.
    void look_ahead(const std::vector<Id>& terminals) {
        predicted_.emplace_back(tables_.symbols);
        if (tables_.restricts) slots_.emplace_back(tables_.symbols, NONE);
        predicted_here_.clear();
        if (!looks_ahead_ && era_ != NONE) return;
        ++era_;
        corners_.clear();
        if (looks_ahead_) for (Id terminal : terminals) reach(terminal);
        else for (Id symbol = 0; symbol < tables_.symbols; ++symbol) reach(symbol);
        while (!pending_.empty()) {
            Id corner = pending_.back();
            pending_.pop_back();
            for (const auto& [parent, link] : tables_.corner_parents[corner]) {
                reach(parent);
                corners_.push_back({corner, link, reached_[parent].corners});
                reached_[parent].corners = size_of(corners_) - 1;
            }
        }
    }

    bool can_start(Id symbol) const { return reached_[symbol].era == era_; }

    // At the current position, with the first root of `graph` as its features.
    void predict(Id symbol, Id graph) {
        if (can_start(symbol)) ask(symbol, features_.signature(graph));
    }

    // Predict the left corners of all that was predicted.
    void close() {
        for (std::size_t next = 0; next < pending_.size(); ++next) {
            Id parent = pending_[next];
            if (tables_.restricts) queued_[slots_.back()[parent]] = false;
            for (Id at = reached_[parent].corners; at != NONE; at = corners_[at].next) {
                const Corner& corner = corners_[at];
                if (corner.link == NONE) {
                    ask(corner.symbol, features_.signature(UNCONSTRAINED));
                    continue;
                }
                const Link& link = features_.link_at(corner.link);
                const Signature& asked = asked_[slots_.back()[parent]];
                if (link.parent.agrees(asked)) ask(corner.symbol, link.pass_down(asked));
            }
        }
        pending_.clear();
    }

    bool predicted(Id position, Id symbol) const { return predicted_[position][symbol]; }
    // For a symbol that is predicted there.
    bool allows(Id position, Id symbol, const Signature& signature) const {
        return asked_[slots_[position][symbol]].agrees(signature);
    }
    const std::vector<Id>& predicted_here() const { return predicted_here_; }

    std::size_t bytes() const {
        return (predicted_.size() / 8 + slots_.size() * sizeof(Id)) * tables_.symbols + bytes_of(asked_);
    }

private:
    void reach(Id symbol) {
        if (can_start(symbol)) return;
        reached_[symbol] = {era_, NONE};
        pending_.push_back(symbol);
    }

    void ask(Id symbol, const Signature& signature) {
        if (!predicted_.back()[symbol]) {
            predicted_.back()[symbol] = true;
            predicted_here_.push_back(symbol);
            pending_.push_back(symbol);
            if (!tables_.restricts) return;
            slots_.back()[symbol] = size_of(asked_);
            asked_.push_back(signature);
            queued_.push_back(true);
        } else if (tables_.restricts) {
            Id slot = slots_.back()[symbol];
            if (asked_[slot].widen(signature) && !std::exchange(queued_[slot], true))
                pending_.push_back(symbol);
        }
    }

    struct Reached {
        Id era, corners;
    };
    struct Corner {
        Id symbol, link, next;
    };

    const Tables& tables_;
    const Features& features_;
    bool looks_ahead_;
    Id era_ = NONE;
    std::vector<Reached> reached_;
    std::vector<Corner> corners_;
    std::vector<Id> pending_, predicted_here_;
    std::vector<std::vector<bool>> predicted_;

    // The union of all that is asked of a symbol at a position, which can lose no parse.
    std::vector<std::vector<Id>> slots_;
    std::vector<Signature> asked_;
    std::vector<char> queued_;
};

}  // namespace tag
