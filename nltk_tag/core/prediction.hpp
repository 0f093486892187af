// The left-corner and next-word filters (Moore 2000, "Improved Left-Corner Chart Parsing for
// Large Context-Free Grammars"). They stand in for all the Pred steps of the Mix schema.
#pragma once

#include "tables.hpp"

namespace tag {

class Prediction {
public:
    explicit Prediction(const Tables& tables)
        : tables_(tables), reached_(tables.symbols, {NONE, NONE}) {}

    // Move to the next position, and find the symbols that can start with one of `terminals`.
    void look_ahead(const std::vector<Id>& terminals) {
        ++position_;
        predicted_.emplace_back(tables_.symbols);
        corners_.clear();
        for (Id terminal : terminals) reach(terminal);
        while (!pending_.empty()) {
            Id corner = pending_.back();
            pending_.pop_back();
            for (Id parent : tables_.corner_parents[corner]) {
                reach(parent);
                corners_.push_back({corner, reached_[parent].corners});
                reached_[parent].corners = size_of(corners_) - 1;
            }
        }
    }

    bool can_start(Id symbol) const { return reached_[symbol].position == position_; }

    // Predict, at the current position, a symbol and those of its left corners that can start.
    void predict(Id symbol) {
        std::vector<bool>& predicted = predicted_.back();
        if (predicted[symbol] || !can_start(symbol)) return;
        predicted[symbol] = true;
        pending_.push_back(symbol);
        while (!pending_.empty()) {
            Id parent = pending_.back();
            pending_.pop_back();
            for (Id at = reached_[parent].corners; at != NONE; at = corners_[at].next) {
                Id corner = corners_[at].symbol;
                if (!predicted[corner]) pending_.push_back(corner);
                predicted[corner] = true;
            }
        }
    }

    bool predicted(Id position, Id symbol) const { return predicted_[position][symbol]; }
    std::size_t bytes() const { return predicted_.size() * (tables_.symbols / 8); }

private:
    void reach(Id symbol) {
        if (can_start(symbol)) return;
        reached_[symbol] = {position_, NONE};
        pending_.push_back(symbol);
    }

    struct Reached {
        Id position, corners;
    };
    struct Corner {
        Id symbol, next;
    };

    const Tables& tables_;
    Id position_ = NONE;
    std::vector<Reached> reached_;
    std::vector<Corner> corners_;
    std::vector<Id> pending_;
    std::vector<std::vector<bool>> predicted_;
};

}  // namespace tag
