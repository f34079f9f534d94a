#include "steinercut/heuristics/or_opt.hpp"

#include "steinercut/heuristics/lin_kernighan.hpp"
#include "steinercut/tolerances.hpp"

#include <array>

namespace steinercut {

namespace {

/// The successors that a move tries for each stop.
constexpr int neighbour_count = 10;
/// A descent would simply undo a single swap.
constexpr int swaps_per_shake = 2;
// A shake's stretches have up to 3, 6, 12 or 24 stops, so that it stays local.
constexpr int shortest_reach = 3;
constexpr int reaches = 4;
constexpr int tries_per_clock_check = 256;

using NearLists = std::vector<std::vector<Distances::Near>>;

class State {
  public:
    State(const Distances &distances, const NearLists &near, Nodes start, const Deadline &deadline)
        : order(std::move(start)), distances_(&distances), near_(&near), position_(order.size()) {
        for (int index = 0; index < size(); ++index)
            position_[order[index]] = index;
        descend(order, deadline);
    }

    double value() const { return tour_length(*distances_, order); }

    void shake(Random &random, const Deadline &deadline) {
        Nodes moved;
        const int first = static_cast<int>(random() % size());
        for (int swaps = 0; swaps < swaps_per_shake; ++swaps) {
            const auto doublings = random() % reaches;
            const int reach = std::min(shortest_reach << doublings, (size() - 1) / 2);
            const int middle = 1 + static_cast<int>(random() % reach);
            const int last = middle + 1 + static_cast<int>(random() % reach);
            swap_stretches(
                {order[first], order[(first + middle) % size()], order[(first + last) % size()]},
                moved);
        }
        descend(std::move(moved), deadline);
    }

    Nodes order;

  private:
    int size() const { return static_cast<int>(order.size()); }
    int next(int stop) const { return order[(position_[stop] + 1) % size()]; }
    int previous(int stop) const { return order[(position_[stop] + size() - 1) % size()]; }
    /// The number of steps along the tour from one stop to another.
    int ahead(int from, int stop) const {
        return (position_[stop] - position_[from] + size()) % size();
    }

    /// Cuts the tour after each of three stops; there is one other way to join it up.
    void swap_stretches(std::array<int, 3> ends, Nodes &moved) {
        std::ranges::sort(ends, {}, [&](int stop) { return position_[stop]; });
        const int first = position_[ends[0]] + 1;
        const int last = position_[ends[2]] + 1;
        std::rotate(order.begin() + first, order.begin() + position_[ends[1]] + 1,
                    order.begin() + last);
        for (int index = first; index < last; ++index)
            position_[order[index]] = index;
        moved.insert(moved.end(), ends.begin(), ends.end());
    }

    void descend(Nodes pending, const Deadline &deadline) {
        for (int tried = 1; !pending.empty(); ++tried) {
            if (tried % tries_per_clock_check == 0 && deadline.expired())
                return;
            const int stop = pending.back();
            pending.pop_back();
            improve_at(stop, pending);
        }
    }

    /// Makes the first swap that gains, in which a, b and c, in tour order, each take over the
    /// successor of the next of them.
    void improve_at(int a, Nodes &moved) {
        const Distances &distance = *distances_;
        const double first = distance(a, next(a));
        for (auto [after_b, to_b] : (*near_)[a]) {
            if (to_b >= first)
                return;
            const int b = previous(after_b);
            const double removed = first + distance(b, after_b);
            for (auto [after_c, to_c] : (*near_)[b]) {
                const int c = previous(after_c);
                if (ahead(a, c) <= ahead(a, b))
                    continue;
                const double added = to_b + to_c + distance(c, next(a));
                if (added < (removed + distance(c, after_c)) * (1 - tolerances::least_gain)) {
                    swap_stretches({a, b, c}, moved);
                    return;
                }
            }
        }
    }

    const Distances *distances_;
    const NearLists *near_;
    Nodes position_;
};

} // namespace

Nodes improve_directed_tour(const Distances &distances, Nodes order, Annealing plan,
                            const Deadline &deadline) {
    if (order.size() < 3 || deadline.expired())
        return order;
    NearLists near;
    const std::vector<double> no_shift(order.size(), 0);
    for (int stop = 0; stop < distances.size(); ++stop)
        near.push_back(distances.nearest(stop, neighbour_count, no_shift));
    return anneal_state(State(distances, near, std::move(order), deadline), plan, deadline).order;
}

} // namespace steinercut
