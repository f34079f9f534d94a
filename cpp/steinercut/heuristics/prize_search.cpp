#include "steinercut/heuristics/prize_search.hpp"

#include "steinercut/graph/checked.hpp"
namespace steinercut {

namespace {

// A shake mostly moves a small group, which is quick, and now and then a large one, which can
// leave a deep local optimum.
constexpr int small_group = 8;
constexpr int large_group = 30;
constexpr int shakes_per_large_group = 6;
/// The most customers that are offered the freed room, in the shakes that do not offer it to all.
constexpr int refill_group = 40;
/// Offering it to all is slow, so that happens more rarely for each so many nodes.
constexpr unsigned nodes_per_refill = 60;
/// Keeps a merit finite where a limit, or a customer's share of the limits, is zero.
constexpr double least_divisor = 1e-9;

/// What a shake does with its group. One that is kept in stays while others make room.
enum class Shake { drop_stretch, drop_group, force_and_keep, force };
constexpr int shake_kinds = 4;

class State {
  public:
    State(const PrizeProblem &problem, Rings rings, const Deadline &deadline)
        : problem_(&problem), rings_(std::move(rings)) {
        rings_.untangle(ring(), deadline);
        thin_out({});
        fill(rings_.non_depots(), deadline);
    }

    const Nodes &ring() const { return rings_.rings().front(); }
    double value() const {
        return problem_->travel_weight * rings_.length() - sum(problem_->prize);
    }

    void shake(Random &random, const Deadline &deadline) {
        const int most = one_in(random, shakes_per_large_group) ? large_group : small_group;
        Nodes group = rings_.vicinities().draw(random, most);
        const auto kind = Shake(random() % shake_kinds);
        if (kind == Shake::drop_stretch && ring().size() > 1) {
            const auto first = 1 + random() % (ring().size() - 1);
            group.assign(ring().begin() + first,
                         ring().begin() + std::min(first + 2 * group.size(), ring().size()));
        }
        for (int node : group)
            if (rings_.holds(node))
                rings_.remove(node);
        if (kind == Shake::force_and_keep || kind == Shake::force)
            for (int node : group)
                rings_.insert(node, rings_.best_place(node));
        rings_.untangle(group, deadline);
        thin_out(kind == Shake::force_and_keep ? group : Nodes{});
        // What was just taken out gets its turn last, so that the room goes to others first.
        Nodes others = rings_.vicinities().draw(random, refill_group);
        const unsigned rarity =
            2 + static_cast<unsigned>(problem_->prize.size()) / nodes_per_refill;
        if (ring().size() > 1 && one_in(random, rarity))
            others = rings_.non_depots();
        std::erase_if(others, [&](int node) { return std::ranges::count(group, node); });
        fill(others, deadline);
        fill(group, deadline);
    }

  private:
    double sum(const std::vector<double> &per_node) const {
        double total = 0;
        for (int node : ring())
            total += per_node[node];
        return total;
    }

    /// What a customer brings per share of the limits that it takes up.
    double merit(int node, double detour) const {
        const double taken = std::max(detour, 0.0) / (problem_->budget + least_divisor) +
                             problem_->demand[node] / (problem_->capacity + least_divisor);
        return (problem_->prize[node] - problem_->travel_weight * detour) / (taken + least_divisor);
    }

    /// Drops the customers of least merit, the spared ones last, until the ring is within its
    /// limits and the next to go pays its way.
    void thin_out(const Nodes &spared) {
        const Flags is_spared = flags_of(static_cast<int>(problem_->prize.size()), spared);
        while (ring().size() > 1) {
            const bool within =
                rings_.length() <= problem_->budget && sum(problem_->demand) <= problem_->capacity;
            std::pair<bool, double> worst{true, infinity};
            int dropped = -1;
            for (std::size_t at = 1; at < ring().size(); ++at) {
                const int node = ring()[at];
                if (const std::pair<bool, double> rank{is_spared[node],
                                                       merit(node, rings_.saving(node))};
                    dropped < 0 || rank < worst) {
                    worst = rank;
                    dropped = node;
                }
            }
            if (within && worst.second >= 0)
                return;
            rings_.remove(dropped);
        }
    }

    /// Inserts the candidates that fit and pay, by decreasing merit.
    void fill(const Nodes &candidates, const Deadline &deadline) {
        double length = rings_.length();
        double load = sum(problem_->demand);
        const auto fitting_place = [&](int node) {
            if (rings_.holds(node) || load + problem_->demand[node] > problem_->capacity)
                return Rings::Place{};
            if (!rings_.is_at_hand(node))
                return Rings::Place{};
            const Rings::Place place = rings_.best_place(node);
            const bool pays =
                length + place.cost <= problem_->budget && merit(node, place.cost) > 0;
            return pays ? place : Rings::Place{};
        };
        std::vector<std::pair<double, int>> ranked;
        for (int node : candidates)
            if (const Rings::Place place = fitting_place(node); place.ring >= 0)
                ranked.push_back({-merit(node, place.cost), node});
        std::ranges::sort(ranked);
        Nodes added;
        for (auto [rank, node] : ranked)
            if (const Rings::Place place = fitting_place(node); place.ring >= 0) {
                rings_.insert(node, place);
                length += place.cost;
                load += problem_->demand[node];
                added.push_back(node);
            }
        rings_.untangle(added, deadline);
    }

    const PrizeProblem *problem_;
    Rings rings_;
};

} // namespace

Nodes improve_prize_ring(const Distances &distances, const PrizeProblem &problem, Nodes ring,
                         Annealing plan, const Deadline &deadline) {
    for (std::size_t size : {problem.prize.size(), problem.demand.size()})
        require(static_cast<int>(size) == distances.size(), "expected one value for each stop");
    Rings rings(distances, {std::move(ring)});
    return anneal_state(State(problem, std::move(rings), deadline), plan, deadline).ring();
}

Nodes random_prize_ring(Rings empty, const PrizeProblem &problem, Values chance, Random &random,
                        const Deadline &deadline) {
    Rings rings = std::move(empty);
    Nodes customers = rings.non_depots();
    std::shuffle(customers.begin(), customers.end(), random);
    for (int node : customers)
        if (std::uniform_real_distribution<double>()(random) < chance[node])
            rings.insert(node, rings.best_place(node));
    return State(problem, std::move(rings), deadline).ring();
}

} // namespace steinercut
