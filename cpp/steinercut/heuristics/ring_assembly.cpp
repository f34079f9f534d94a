#include "steinercut/heuristics/ring_assembly.hpp"

#include <algorithm>

namespace steinercut {

namespace {
/// A subtour is joined at one of so many nearest nodes of each of its own.
constexpr int nearest_tried = 12;
} // namespace

RingAssembly::RingAssembly(const Distances &distances, const Vicinities &vicinities,
                           const PrizeProblem &problem)
    : distances_(distances), vicinities_(vicinities), problem_(problem),
      previous_(distances.size()), is_changed_(distances.size(), 0) {}

void RingAssembly::count(Edge step, int times, Totals &totals) const {
    if (step.tail == step.head)
        return;
    totals.prize += times * problem_.prize[step.tail];
    totals.demand += times * problem_.demand[step.tail];
    totals.length += times * distances_(step.tail, step.head);
}

int RingAssembly::mate(const Nodes &first, const Nodes &second, Random &random) {
    first_ = first;
    next_ = first;
    for (int node = 0; node < std::ssize(first); ++node)
        previous_[first[node]] = node;
    swaps_.clear();
    Flags is_taken(first.size(), 0);
    for (int start = 0; start < std::ssize(first); ++start) {
        if (is_taken[start] || first[start] == second[start])
            continue;
        std::vector<Edge> &steps = swaps_.emplace_back();
        // A new step takes its head from another node, which then needs a new step too.
        for (int node = start; !is_taken[node]; node = previous_[second[node]]) {
            is_taken[node] = 1;
            steps.push_back({node, second[node]});
        }
    }
    std::shuffle(swaps_.begin(), swaps_.end(), random);
    return static_cast<int>(swaps_.size());
}

const RingAssembly::Child &RingAssembly::child(int number, Prices prices) {
    for (auto [tail, head] : swaps_[number])
        link(tail, head);
    for (Nodes subtour = smallest_subtour(); !subtour.empty(); subtour = smallest_subtour())
        mend(subtour, prices);
    child_ = {};
    for (int node : changed_) {
        if (next_[node] != first_[node]) {
            count(child_.removed.emplace_back(Edge{node, first_[node]}), -1, child_.more);
            count(child_.added.emplace_back(Edge{node, next_[node]}), 1, child_.more);
        }
        link(node, first_[node]);
        is_changed_[node] = 0;
    }
    changed_.clear();
    return child_;
}

void RingAssembly::link(int tail, int head) {
    next_[tail] = head;
    previous_[head] = tail;
    if (!is_changed_[tail])
        changed_.push_back(tail);
    is_changed_[tail] = 1;
}

Nodes RingAssembly::smallest_subtour() {
    tour_of_.assign(next_.size(), -1);
    const auto mark_tour = [&](int start) {
        int size = 0;
        for (int node = start; tour_of_[node] < 0; node = next_[node], ++size)
            tour_of_[node] = start;
        return size;
    };
    mark_tour(0);
    std::pair<int, int> smallest{distances_.size(), -1};
    // The first parent has no subtour, so each has a changed step.
    for (int node : changed_)
        if (next_[node] != node && tour_of_[node] < 0)
            smallest = std::min(smallest, {mark_tour(node), node});
    Nodes subtour;
    const auto [size, start] = smallest;
    for (int node = start; start >= 0 && std::ssize(subtour) < size; node = next_[node])
        subtour.push_back(node);
    return subtour;
}

// Two nodes on different tours swap their successors.
RingAssembly::Joint RingAssembly::best_joint(const Nodes &subtour) const {
    Joint best;
    for (int inner : subtour) {
        const Nodes &near = vicinities_.around(inner);
        for (int other : std::span(near).first(std::min<std::size_t>(near.size(), nearest_tried))) {
            if (tour_of_[other] < 0 || tour_of_[other] == tour_of_[inner])
                continue;
            for (auto [one, two] : {Edge{inner, previous_[other]}, Edge{previous_[inner], other}}) {
                const double added = distances_(one, next_[two]) + distances_(two, next_[one]);
                const double removed = distances_(one, next_[one]) + distances_(two, next_[two]);
                if (added - removed < best.length)
                    best = {added - removed, one, two};
            }
        }
    }
    return best;
}

void RingAssembly::mend(const Nodes &subtour, Prices prices) {
    Totals own;
    for (int node : subtour)
        count({node, next_[node]}, 1, own);
    const double worth = own.prize - prices.length * own.length - prices.demand * own.demand;
    const Joint joint = best_joint(subtour);
    if (joint.inner >= 0 && prices.length * joint.length < worth) {
        const int after_inner = next_[joint.inner];
        link(joint.inner, next_[joint.outer]);
        link(joint.outer, after_inner);
        return;
    }
    for (int node : subtour)
        link(node, node);
}

} // namespace steinercut
