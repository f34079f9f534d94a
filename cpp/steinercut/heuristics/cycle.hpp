#pragma once

#include "steinercut/graph/graph.hpp"

#include <utility>

namespace steinercut {

/// A cycle through stops 0..n-1 in an array, whose moves can be undone. It has no fixed direction:
/// a move reverses whichever side is shorter, in time linear in that side.
class ArrayCycle {
  public:
    explicit ArrayCycle(Nodes order) : order_(std::move(order)), position_(order_.size()) {
        for (int index = 0; index < size(); ++index)
            position_[order_[index]] = index;
    }

    int size() const { return static_cast<int>(order_.size()); }
    const Nodes &order() const { return order_; }
    int position(int stop) const { return position_[stop]; }
    int next(int stop) const { return order_[after(position_[stop])]; }
    int previous(int stop) const { return order_[before(position_[stop])]; }

    /// Replaces edges ab and cd, which point the same way round, by ac and bd.
    void exchange(int a, int b, int c, int d) {
        const bool forward = next(a) == b;
        int from = position_[forward ? b : c];
        int to = position_[forward ? c : b];
        int length = (to - from + size()) % size() + 1;
        if (2 * length > size()) {
            from = position_[forward ? d : a];
            to = position_[forward ? a : d];
            length = size() - length;
        }
        journal_.push_back({from, to, length});
        reverse(journal_.back());
    }

    /// The number of exchanges since the last `commit`.
    std::size_t moves() const { return journal_.size(); }
    /// Undoes all but the first so many of them.
    void undo_to(std::size_t moves) {
        while (journal_.size() > moves) {
            reverse(journal_.back());
            journal_.pop_back();
        }
    }
    void commit() { journal_.clear(); }

  private:
    /// A stretch of positions, which may wrap round the end of the array.
    struct Reversal {
        int from, to, length;
    };

    int after(int index) const { return index + 1 == size() ? 0 : index + 1; }
    int before(int index) const { return (index == 0 ? size() : index) - 1; }

    void reverse(Reversal span) {
        for (int swaps = span.length / 2; swaps > 0; --swaps) {
            std::swap(order_[span.from], order_[span.to]);
            position_[order_[span.from]] = span.from;
            position_[order_[span.to]] = span.to;
            span.from = after(span.from);
            span.to = before(span.to);
        }
    }

    Nodes order_;
    Nodes position_;
    std::vector<Reversal> journal_;
};

} // namespace steinercut
