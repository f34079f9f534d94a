#include "steinercut/heuristics/stretch_swaps.hpp"

#include "steinercut/tolerances.hpp"

#include <array>
#include <numeric>

namespace steinercut {

namespace {

/// A greedy tour passes over a stop once in so many times.
constexpr unsigned skip_period = 4;
constexpr int tries_per_clock_check = 256;

class Swapper {
  public:
    Swapper(const Candidates &near, Nodes start)
        : order(std::move(start)), near_(near), position_(order.size()) {
        for (int index = 0; index < size(); ++index)
            position_[order[index]] = index;
    }

    void descend(const Deadline &deadline) {
        pending_ = order;
        for (int tried = 1; !pending_.empty(); ++tried) {
            if (tried % tries_per_clock_check == 0 && deadline.expired())
                return;
            const int stop = pending_.back();
            pending_.pop_back();
            improve_at(stop);
        }
    }

    Nodes order;

  private:
    int size() const { return static_cast<int>(order.size()); }
    int next(int stop) const {
        return order[position_[stop] + 1 == size() ? 0 : position_[stop] + 1];
    }
    int previous(int stop) const { return order[(position_[stop] ? position_[stop] : size()) - 1]; }
    int ahead(int from, int stop) const {
        const int steps = position_[stop] - position_[from];
        return steps < 0 ? steps + size() : steps;
    }

    /// Cuts the tour after each of three stops; there is one other way to join it up.
    void rejoin(std::array<int, 3> ends) {
        std::ranges::sort(ends, {}, [&](int stop) { return position_[stop]; });
        const int first = position_[ends[0]] + 1;
        const int last = position_[ends[2]] + 1;
        std::rotate(order.begin() + first, order.begin() + position_[ends[1]] + 1,
                    order.begin() + last);
        for (int index = first; index < last; ++index)
            position_[order[index]] = index;
        pending_.insert(pending_.end(), ends.begin(), ends.end());
    }

    /// Seeks stops b and c further on, so that a leads to b's successor, b to c's and c to a's.
    void improve_at(int a) {
        const Distances &distance = near_.distances();
        const int after_a = next(a);
        const double opened = near_(a, after_a);
        for (auto [after_b, from_a] : near_.after(a)) {
            if (from_a >= opened)
                return;
            const int b = previous(after_b);
            const double gain = opened - from_a + near_(b, after_b);
            for (auto [after_c, from_b] : near_.after(b)) {
                if (from_b >= gain)
                    break;
                const int c = previous(after_c);
                if (ahead(a, c) <= ahead(a, b))
                    continue;
                const double before =
                    distance(a, after_a) + distance(b, after_b) + distance(c, after_c);
                const double after =
                    distance(a, after_b) + distance(b, after_c) + distance(c, after_a);
                if (after < before * (1 - tolerances::least_gain))
                    return rejoin({a, b, c});
            }
        }
    }

    const Candidates &near_;
    Nodes position_, pending_;
};

} // namespace

Nodes swap_stretches(const Candidates &near, Nodes order, const Deadline &deadline) {
    Swapper swapper(near, std::move(order));
    swapper.descend(deadline);
    return std::move(swapper.order);
}

Nodes random_greedy_tour(const Candidates &near, std::mt19937 &random) {
    Nodes left(near.size()), place(near.size()), order;
    std::iota(left.begin(), left.end(), 0);
    std::iota(place.begin(), place.end(), 0);
    const auto visit = [&](int stop) {
        order.push_back(stop);
        left[place[stop]] = left.back();
        place[left.back()] = place[stop];
        left.pop_back();
        place[stop] = -1;
    };
    visit(static_cast<int>(random() % left.size()));
    while (!left.empty()) {
        const int here = order.back();
        int next = -1;
        for (auto [stop, distance] : near.after(here))
            if (place[stop] >= 0) {
                next = stop;
                if (random() % skip_period)
                    break;
            }
        if (next < 0)
            next = *std::ranges::min_element(left, {}, [&](int stop) { return near(here, stop); });
        visit(next);
    }
    return order;
}

} // namespace steinercut
