#include "steinercut/heuristics/lin_kernighan.hpp"

#include "steinercut/heuristics/cycle.hpp"
#include "steinercut/tolerances.hpp"

#include <array>
#include <cmath>
#include <deque>
#include <random>

namespace steinercut {

namespace {

/// The most moves in a chain. A sum of so many is still within `tolerances::rounding`.
constexpr int deepest = 25;
/// The choices tried for each of a chain's first moves. Later ones take only the best.
constexpr std::array breadth = {5, 3, 2};
/// A kick that lengthens the tour by less than this share is a tie, and is kept.
constexpr double tie_share = 10 * tolerances::rounding;
/// A double bridge cuts four edges that share no stop.
constexpr int fewest_stops_to_kick = 8;
// The walk between a kick's cuts has 3, 6, ... or 192 hops, so that kicks come in all sizes.
constexpr int shortest_walk = 3;
constexpr int walk_lengths = 7;
/// One hop in so many follows the tour, so that a walk can leave a cluster of near stops.
constexpr int hops_per_tour_step = 3;
constexpr int tries_per_clock_check = 256;

class Search {
  public:
    Search(const Candidates &near, Nodes order, std::span<const Edge> hints, unsigned seed)
        : distance_(near), cycle_(std::move(order)), near_(near.after()), queued_(cycle_.size(), 0),
          random_(seed) {
        for (auto [u, v] : hints) {
            add_neighbour(u, v);
            add_neighbour(v, u);
        }
        for (int stop : cycle_.order())
            wake(stop);
    }

    Nodes run(long kicks, const Deadline &deadline) {
        descend(deadline);
        double length = measure();
        if (cycle_.size() < fewest_stops_to_kick)
            return cycle_.order();
        for (long kick = 0; kick < kicks && !deadline.expired(); ++kick) {
            cycle_.commit();
            const double loss = double_bridge();
            double change = loss - descend(deadline);
            // Terms that dwarf the tour leave none of its digits in their difference.
            if (loss > length)
                change = measure() - length;
            if (change > tie_share * length)
                cycle_.undo_to(0);
            else
                length += change;
        }
        return cycle_.order();
    }

  private:
    double measure() const { return tour_length(distance_.distances(), cycle_.order()); }

    void add_neighbour(int stop, int other) {
        auto &near = near_[stop];
        if (stop == other || std::ranges::count(near, other, &Distances::Near::stop))
            return;
        near.push_back({other, distance_(stop, other)});
        std::ranges::stable_sort(near, {}, &Distances::Near::distance);
    }

    /// Has the next descent start a chain at the stop.
    void wake(int stop) {
        if (!queued_[stop]) {
            queued_[stop] = 1;
            queue_.push_back(stop);
        }
    }

    /// Starts chains at the woken stops until none gains, and returns the total gain.
    double descend(const Deadline &deadline) {
        double total = 0;
        for (int tried = 1; !queue_.empty(); ++tried) {
            if (tried % tries_per_clock_check == 0 && deadline.expired())
                break;
            const int first = queue_.front();
            queue_.pop_front();
            queued_[first] = 0;
            for (int second : {cycle_.next(first), cycle_.previous(first)}) {
                const double opened = distance_(first, second);
                best_gain_ = 0;
                if (extend(first, second, opened, std::abs(opened), 0)) {
                    cycle_.undo_to(best_moves_);
                    total += best_gain_;
                    wake(first);
                    break;
                }
            }
        }
        return total;
    }

    // The edge from `first` to `last` is open, and `gain` is what the chain has saved so far.
    // `bulk` adds up the sizes of the terms in that gain. A gain counts only if it is above their
    // rounding, or moves that merely seem to gain could follow one another for ever.
    bool extend(int first, int last, double gain, double bulk, int depth) {
        // A step adds the edge from `last` to `joined`, and removes that from `joined` to `freed`.
        struct Step {
            int joined, freed;
            double change;
            double bulk;
        };
        std::array<Step, breadth[0]> steps;
        const int wanted = depth < std::ssize(breadth) ? breadth[depth] : 1;
        int count = 0;
        const bool forward = cycle_.next(first) == last;
        for (auto [joined, length] : near_[last]) {
            if (gain - length <= best_gain_)
                break;
            const int freed = forward ? cycle_.previous(joined) : cycle_.next(joined);
            if (joined == first || freed == last || was_added(joined, freed, depth))
                continue;
            const double saved = distance_(joined, freed);
            Step step{joined, freed, saved - length, std::abs(saved) + std::abs(length)};
            // Keeps the `wanted` best steps in order.
            for (int slot = 0; slot < count; ++slot)
                if (step.change > steps[slot].change)
                    std::swap(step, steps[slot]);
            if (count < wanted)
                steps[count++] = step;
        }
        for (auto [joined, freed, change, step_bulk] : std::span(steps).first(count)) {
            const std::size_t before = cycle_.moves();
            const double closing = distance_(freed, first);
            const double closed = gain + change - closing;
            const double longer_bulk = bulk + step_bulk;
            bool improved = closed > best_gain_ &&
                            closed > tolerances::rounding * (longer_bulk + std::abs(closing));
            const bool promising = depth + 1 < deepest && !near_[freed].empty() &&
                                   gain + change - near_[freed].front().distance > best_gain_;
            if (!improved && !promising)
                continue;
            cycle_.exchange(first, last, freed, joined);
            if (improved) {
                best_gain_ = closed;
                best_moves_ = cycle_.moves();
            }
            added_[depth] = {last, joined};
            if (promising)
                improved |= extend(first, freed, gain + change, longer_bulk, depth + 1);
            if (improved) {
                wake(last);
                wake(joined);
                wake(freed);
                return true;
            }
            cycle_.undo_to(before);
        }
        return false;
    }

    /// Whether the current chain added this edge, which it must then not remove.
    bool was_added(int u, int v, int depth) const {
        return std::any_of(added_.begin(), added_.begin() + depth, [&](Edge edge) {
            return (edge.tail == u && edge.head == v) || (edge.tail == v && edge.head == u);
        });
    }

    /// One hop of a random walk.
    int hop_from(int stop) {
        const auto &near = near_[stop];
        if (random_() % hops_per_tour_step == 0 || near.empty())
            return cycle_.next(stop);
        return near[random_() % near.size()].stop;
    }

    // Turns stretches A B C D into A D C B, which no chain of exchanges easily undoes, and returns
    // what that costs. The four cuts lie a random walk apart, short or long.
    double double_bridge() {
        std::array<int, 4> cut;
        int stop = static_cast<int>(random_() % cycle_.size());
        const auto doublings = random_() % walk_lengths;
        const int hops = shortest_walk << doublings;
        for (int &end : cut) {
            end = stop;
            for (int hop = 0; hop < hops; ++hop)
                stop = hop_from(stop);
        }
        std::ranges::sort(cut, {}, [&](int end) { return cycle_.position(end); });
        const auto [a, b, c, d] = cut;
        const int after_a = cycle_.next(a);
        const int after_b = cycle_.next(b);
        const int after_c = cycle_.next(c);
        const int after_d = cycle_.next(d);
        const double loss = distance_(a, after_c) + distance_(d, after_b) + distance_(c, after_a) +
                            distance_(b, after_d) - distance_(a, after_a) - distance_(b, after_b) -
                            distance_(c, after_c) - distance_(d, after_d);
        if (a == b || b == c || c == d || loss == infinity)
            return 0;
        cycle_.exchange(a, after_a, d, after_d);
        cycle_.exchange(a, d, after_c, c);
        cycle_.exchange(d, c, after_b, b);
        cycle_.exchange(c, b, after_a, after_d);
        for (int end : {a, b, c, d, after_a, after_b, after_c, after_d})
            wake(end);
        return loss;
    }

    const Candidates &distance_;
    ArrayCycle cycle_;
    std::vector<std::vector<Distances::Near>> near_;
    std::deque<int> queue_;
    Flags queued_;
    std::mt19937 random_;
    std::array<Edge, deepest> added_{};
    /// The best closed tour of the current chain: its gain, and the moves that lead to it.
    double best_gain_ = 0;
    std::size_t best_moves_ = 0;
};

} // namespace

Nodes improve_tour(const Candidates &near, Nodes order, std::span<const Edge> hints, long kicks,
                   unsigned seed, const Deadline &deadline) {
    if (order.size() < 4 || tour_length(near.distances(), order) == infinity)
        return order;
    return Search(near, std::move(order), hints, seed).run(kicks, deadline);
}

} // namespace steinercut
