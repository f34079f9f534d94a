#include "steinercut/heuristics/depot_search.hpp"

namespace steinercut {

namespace {

// A shake mostly moves a small group, which is quick, and now and then a large one, which can
// leave a deep local optimum.
constexpr int small_group = 14;
constexpr int large_group = 40;
constexpr int shakes_per_large_group = 8;
// Greedy insertion hardly ever opens a depot or empties one, so some shakes force it.
constexpr int shakes_per_favoured_depot = 16;
constexpr int shakes_per_whole_route = 128;

struct Problem {
    Values fee;
    int most_open;
};

class State {
  public:
    State(const Problem &problem, Rings rings, const Deadline &deadline)
        : problem_(&problem), rings_(std::move(rings)) {
        Nodes missing = rings_.non_depots();
        std::erase_if(missing, [&](int node) { return rings_.holds(node); });
        put_back(missing, -1);
        rings_.untangle(missing, deadline);
    }

    const Rings &rings() const { return rings_; }
    double value() const {
        double total = rings_.length();
        for (int ring = 0; ring < ring_count(); ++ring)
            total += is_open(ring) ? problem_->fee[ring] : 0;
        return open_count() > problem_->most_open ? infinity : total;
    }

    // Now and then a whole route is taken out, and a random depot gets the first customer.
    void shake(Random &random, const Deadline &deadline) {
        const int most = one_in(random, shakes_per_large_group) ? large_group : small_group;
        Nodes group = rings_.vicinities().draw(random, most);
        int favoured = -1;
        if (one_in(random, shakes_per_favoured_depot))
            favoured = static_cast<int>(random() % ring_count());
        if (one_in(random, shakes_per_whole_route) && !group.empty()) {
            const Nodes &route = rings_.rings()[rings_.ring_of(group.front())];
            group.assign(route.begin() + 1, route.end());
            favoured = static_cast<int>(random() % ring_count());
        }
        for (int node : group)
            rings_.remove(node);
        put_back(group, open_count() < problem_->most_open ? favoured : -1);
        rings_.untangle(group, deadline);
    }

  private:
    int ring_count() const { return static_cast<int>(rings_.rings().size()); }
    bool is_open(int ring) const { return rings_.rings()[ring].size() > 1; }
    int open_count() const {
        return int(std::ranges::count_if(rings_.rings(), [](auto &r) { return r.size() > 1; }));
    }

    /// Inserts each node at its cheapest place; the first in the `favoured` ring, unless that is
    /// -1.
    void put_back(const Nodes &group, int favoured) {
        for (int node : group) {
            const bool may_open = open_count() < problem_->most_open;
            Rings::Place best;
            for (int ring = 0; ring < ring_count(); ++ring) {
                if ((favoured >= 0 && ring != favoured) || !(may_open || is_open(ring)))
                    continue;
                Rings::Place place = rings_.best_place(node, ring);
                place.cost += is_open(ring) ? 0 : problem_->fee[ring];
                best = place.cost < best.cost ? place : best;
            }
            rings_.insert(node, best.ring < 0 ? rings_.best_place(node) : best);
            favoured = -1;
        }
    }

    const Problem *problem_;
    Rings rings_;
};

} // namespace

std::vector<Nodes> improve_depot_routes(const Distances &distances, std::vector<Nodes> start,
                                        Values fee, int most_open, Annealing plan,
                                        const Deadline &deadline) {
    Rings rings(distances, std::move(start), true);
    const Problem problem{fee, most_open};
    return anneal_state(State(problem, std::move(rings), deadline), plan, deadline).rings().rings();
}

} // namespace steinercut
