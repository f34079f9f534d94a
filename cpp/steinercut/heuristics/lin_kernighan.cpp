#include "steinercut/heuristics/lin_kernighan.hpp"

#include "steinercut/graph/partition.hpp"

#include <array>
#include <cmath>
#include <deque>
#include <random>

namespace steinercut {

namespace {

constexpr int deepest = 25;
constexpr std::array breadth = {5, 3, 2};
/// A sum of up to `deepest` steps is wrong by less than this share of its terms' sizes.
constexpr double rounding = 1e-14;

/// A cycle in an array. It has no fixed direction: a move reverses whichever side is shorter.
class Cycle {
  public:
    explicit Cycle(Nodes order) : order_(std::move(order)), position_(order_.size()) {
        for (int index = 0; index < size(); ++index)
            position_[order_[index]] = index;
    }

    int size() const { return static_cast<int>(order_.size()); }
    const Nodes &order() const { return order_; }
    int position(int stop) const { return position_[stop]; }
    int next(int stop) const {
        return order_[position_[stop] + 1 == size() ? 0 : position_[stop] + 1];
    }
    int previous(int stop) const {
        return order_[(position_[stop] ? position_[stop] : size()) - 1];
    }

    /// Replaces edges ab and cd, which point the same way round, by ac and bd.
    void exchange(int a, int b, int c, int d) {
        const bool forward = next(a) == b;
        int from = position_[forward ? b : c], to = position_[forward ? c : b];
        int length = (to - from + size()) % size() + 1;
        if (2 * length > size()) {
            from = position_[forward ? d : a], to = position_[forward ? a : d];
            length = size() - length;
        }
        journal_.push_back({from, to, length});
        reverse(journal_.back());
    }

    std::size_t moves() const { return journal_.size(); }
    void undo_to(std::size_t moves) {
        for (; journal_.size() > moves; journal_.pop_back())
            reverse(journal_.back());
    }
    void commit() { journal_.clear(); }

  private:
    struct Reversal {
        int from, to, length;
    };

    void reverse(Reversal span) {
        for (int swaps = span.length / 2; swaps > 0; --swaps) {
            std::swap(order_[span.from], order_[span.to]);
            position_[order_[span.from]] = span.from;
            position_[order_[span.to]] = span.to;
            span.from = span.from + 1 == size() ? 0 : span.from + 1;
            span.to = (span.to ? span.to : size()) - 1;
        }
    }

    Nodes order_, position_;
    std::vector<Reversal> journal_;
};

class Search {
  public:
    Search(const Neighbourhood &near, Nodes order, std::span<const Edge> hints, unsigned seed)
        : distance_(near), length_(tour_length(near.distances(), order)), cycle_(std::move(order)),
          near_(near.lists()), queued_(cycle_.size(), 0), random_(seed) {
        for (auto [u, v] : hints)
            add_neighbour(u, v), add_neighbour(v, u);
        for (int stop : cycle_.order())
            wake(stop);
    }

    Nodes run(long kicks, const Deadline &deadline) {
        descend(deadline);
        length_ = tour_length(distance_.distances(), cycle_.order());
        for (long kick = 0; kick < kicks && cycle_.size() >= 8 && !deadline.expired(); ++kick) {
            cycle_.commit();
            const double loss = double_bridge();
            double change = loss - descend(deadline);
            // Terms that dwarf the tour leave none of its digits in their difference.
            if (loss > length_)
                change = tour_length(distance_.distances(), cycle_.order()) - length_;
            if (change > 10 * rounding * length_)
                cycle_.undo_to(0);
            else
                length_ += change;
        }
        return cycle_.order();
    }

  private:
    void add_neighbour(int stop, int other) {
        auto &near = near_[stop];
        if (stop == other || std::ranges::count(near, other, &Distances::Near::stop))
            return;
        near.push_back({other, distance_(stop, other)});
        std::ranges::stable_sort(near, {}, &Distances::Near::distance);
    }

    void wake(int stop) {
        if (!queued_[stop])
            queued_[stop] = 1, queue_.push_back(stop);
    }

    double descend(const Deadline &deadline) {
        double total = 0;
        for (int tried = 1; !queue_.empty() && (tried % 256 || !deadline.expired()); ++tried) {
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
            bool improved =
                closed > best_gain_ && closed > rounding * (longer_bulk + std::abs(closing));
            const bool promising = depth + 1 < deepest && !near_[freed].empty() &&
                                   gain + change - near_[freed].front().distance > best_gain_;
            if (!improved && !promising)
                continue;
            cycle_.exchange(first, last, freed, joined);
            if (improved)
                best_gain_ = closed, best_moves_ = cycle_.moves();
            added_[depth] = {last, joined};
            if (promising)
                improved |= extend(first, freed, gain + change, longer_bulk, depth + 1);
            if (improved) {
                wake(last), wake(joined), wake(freed);
                return true;
            }
            cycle_.undo_to(before);
        }
        return false;
    }

    bool was_added(int u, int v, int depth) const {
        return std::any_of(added_.begin(), added_.begin() + depth, [&](Edge edge) {
            return (edge.tail == u && edge.head == v) || (edge.tail == v && edge.head == u);
        });
    }

    // Turns stretches A B C D into A D C B, which no chain of exchanges easily undoes, and returns
    // what that costs. The four cuts lie a random walk apart, short or long.
    double double_bridge() {
        std::array<int, 4> cut;
        int stop = static_cast<int>(random_() % cycle_.size());
        const int hops = 3 << random_() % 7;
        for (int &end : cut) {
            end = stop;
            for (int hop = 0; hop < hops; ++hop)
                stop = random_() % 3 && !near_[stop].empty()
                           ? near_[stop][random_() % near_[stop].size()].stop
                           : cycle_.next(stop);
        }
        std::ranges::sort(cut, {}, [&](int end) { return cycle_.position(end); });
        const auto [a, b, c, d] = cut;
        const int after_a = cycle_.next(a), after_b = cycle_.next(b), after_c = cycle_.next(c),
                  after_d = cycle_.next(d);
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

    const Neighbourhood &distance_;
    double length_;
    Cycle cycle_;
    std::vector<std::vector<Distances::Near>> near_;
    std::deque<int> queue_;
    Flags queued_;
    std::mt19937 random_;
    std::array<Edge, deepest> added_{};
    double best_gain_ = 0;
    std::size_t best_moves_ = 0;
};

} // namespace

double tour_length(const Distances &distances, const Nodes &order) {
    double length = 0;
    for (std::size_t index = 0; index < order.size(); ++index)
        length += distances(order[index], order[(index + 1) % order.size()]);
    return length;
}

Nodes improve_tour(const Neighbourhood &near, Nodes order, std::span<const Edge> hints, long kicks,
                   unsigned seed, const Deadline &deadline) {
    if (order.size() < 4 || tour_length(near.distances(), order) == infinity)
        return order;
    return Search(near, std::move(order), hints, seed).run(kicks, deadline);
}

Nodes greedy_tour(const Distances &distances, std::span<const Edge> preferred) {
    const int count = distances.size();
    std::vector<Nodes> linked(count);
    DisjointSets paths(count);
    for (auto [u, v] : preferred)
        if (linked[u].size() < 2 && linked[v].size() < 2 && paths.unite(u, v))
            linked[u].push_back(v), linked[v].push_back(u);
    Nodes ends, order;
    for (int stop = 0; stop < count; ++stop)
        if (linked[stop].size() < 2)
            ends.push_back(stop);
    while (!ends.empty()) {
        int stop = *std::ranges::min_element(
            ends, {}, [&](int end) { return order.empty() ? 0 : distances(order.back(), end); });
        std::erase(ends, stop);
        order.push_back(stop);
        while (!linked[stop].empty()) {
            const int next = linked[stop].front();
            std::erase(linked[next], stop);
            order.push_back(stop = next);
        }
        std::erase(ends, stop);
    }
    return order;
}

} // namespace steinercut
