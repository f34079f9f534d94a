#include "steinercut/ordered/rerouting.hpp"

#include "steinercut/ordered/used_edges.hpp"

#include <numeric>
#include <utility>

namespace steinercut {

namespace {

/// Prices rise in steps of the mean edge cost over this, so that small detours are tried first.
constexpr double units_per_edge = 8;
/// A step costs a unit over this even on a free edge, so that paths take no more nodes than needed.
constexpr double steps_per_unit = 64;
/// After so many rounds, one in `sections_per_yield` of the sections that meet none moves as well.
constexpr int patient_rounds = 8;
constexpr int sections_per_yield = 4;
// A first routing is worth much effort, since nothing can start without it; a shake is not.
constexpr int first_attempts = 10;
constexpr int first_rounds = 60;
constexpr int shake_rounds = 8;
// A shake scales each cost at random, by 0.7 to 1.3, so that it finds other paths than the last.
constexpr double least_scale = 0.7;
constexpr double scale_range = 0.6;
constexpr int scale_steps = 256;

/// Routes the sections of a tour by negotiation: sections that meet at a node bid its price up
/// until all but one go elsewhere.
class Router {
  public:
    Router(const Sections &of, Values edge_cost)
        : sections(of), cost(edge_cost), length(cost.begin(), cost.end()),
          search_(of.graph().node_count()), passing_(of.graph().node_count()),
          price_(of.graph().node_count()) {
        const double mean = std::accumulate(cost.begin(), cost.end(), 0.0) / double(cost.size());
        unit_ = mean > 0 ? mean / units_per_edge : 1;
    }

    /// Routes the tour's empty sections, and others as needed. False if some still meet, or
    /// the deadline passes.
    bool route(int tour, SectionPaths &paths, std::vector<int> &users, int rounds, Random &random,
               const Deadline &deadline) {
        const int first = sections.first_of(tour);
        const int count = sections.first_of(tour + 1) - first;
        std::ranges::fill(passing_, 0);
        std::ranges::fill(price_, 0);
        for (int section = first; section < first + count; ++section)
            for_inner_nodes(section, paths[section], [&](int node) { ++passing_[node]; });
        for (int round = 0; round <= rounds; ++round) {
            bool settled = true;
            const int shift = int(random() % count);
            for (int turn = 0; turn < count; ++turn) {
                const int section = first + (turn + shift) % count;
                bool meets = false;
                for_inner_nodes(section, paths[section], [&](int node) {
                    if (passing_[node] > 1) {
                        meets = true;
                        price_[node] += unit_ * (1 + round);
                    }
                });
                // A section that meets none may still be in the way.
                const bool yields =
                    round > patient_rounds && !settled && one_in(random, sections_per_yield);
                if (!meets && !yields && !paths[section].empty())
                    continue;
                settled = false;
                if (round == rounds || deadline.expired())
                    return false;
                const int other = section == first ? first + 1 : first;
                const int twin = count == 2 ? other : -1;
                if (!reroute(section, twin, paths, users, round))
                    return false;
            }
            if (settled)
                return true;
        }
        return false;
    }

    const Sections &sections;
    Values cost;
    /// What an edge that is not in use costs, for now.
    std::vector<double> length;

  private:
    template <class Visit>
    void for_inner_nodes(int section, const std::vector<int> &path, Visit visit) {
        int node = sections[section].from;
        for (std::size_t step = 0; step + 1 < path.size(); ++step) {
            node = sections.graph().edge(path[step]).other(node);
            visit(node);
        }
    }

    // Only the two sections of a two-terminal tour, the `twin`, can share an edge but no node.
    bool reroute(int section, int twin, SectionPaths &paths, std::vector<int> &users, int round) {
        for_inner_nodes(section, paths[section], [&](int node) { --passing_[node]; });
        for (int edge : paths[section])
            --users[edge];
        const int taken = twin >= 0 && paths[twin].size() == 1 ? paths[twin].front() : -1;
        paths[section] = sections.shortest_path(section, search_, [&](int edge, int node) {
            if (edge == taken)
                return infinity;
            const double to_buy = users[edge] > 0 ? 0 : length[edge];
            const double crowding = price_[node] + passing_[node] * unit_ * (1 + round);
            return to_buy + crowding + unit_ / steps_per_unit;
        });
        for_inner_nodes(section, paths[section], [&](int node) { ++passing_[node]; });
        for (int edge : paths[section])
            ++users[edge];
        return !paths[section].empty();
    }

    Dijkstra search_;
    /// How many of the tour's sections pass each node.
    std::vector<int> passing_;
    std::vector<double> price_;
    double unit_;
};

/// How many sections use each edge.
std::vector<int> users_of(const SectionPaths &paths, std::size_t edge_count) {
    std::vector<int> users(edge_count, 0);
    for (const auto &path : paths)
        for (int edge : path)
            ++users[edge];
    return users;
}

class State {
  public:
    State(Router &router, SectionPaths start)
        : paths(std::move(start)), router_(&router), users_(users_of(paths, router.cost.size())) {}

    double value() const { return broken_ ? infinity : cost_of_used(users_, router_->cost); }

    void shake(Random &random, const Deadline &deadline) {
        const Sections &sections = router_->sections;
        auto &length = router_->length;
        for (std::size_t edge = 0; edge < length.size(); ++edge)
            length[edge] = router_->cost[edge] *
                           (least_scale + scale_range * (random() % scale_steps) / scale_steps);
        std::vector<int> tours;
        for (int edge : pick_used(sections.graph(), users_, random)) {
            length[edge] = infinity;
            for (int section = 0; section < sections.count(); ++section)
                if (std::ranges::count(paths[section], edge)) {
                    for (int used : std::exchange(paths[section], {}))
                        --users_[used];
                    tours.push_back(sections[section].tour);
                }
        }
        std::shuffle(tours.begin(), tours.end(), random);
        broken_ = !std::ranges::all_of(tours, [&](int tour) {
            return router_->route(tour, paths, users_, shake_rounds, random, deadline);
        });
    }

    SectionPaths paths;

  private:
    Router *router_;
    std::vector<int> users_;
    bool broken_ = false;
};

} // namespace

SectionPaths route_tours(const Sections &sections, Values length, unsigned seed,
                         const Deadline &deadline) {
    Random random(seed);
    Router router(sections, length);
    SectionPaths paths(sections.count());
    for (int tour = 0; tour < std::ssize(sections.tours()); ++tour)
        for (int attempt = 0; attempt < first_attempts && !deadline.expired(); ++attempt) {
            auto users = users_of(paths, length.size());
            if (router.route(tour, paths, users, first_rounds, random, deadline))
                break;
            for (int section = sections.first_of(tour); section < sections.first_of(tour + 1);
                 ++section)
                paths[section].clear();
        }
    return paths;
}

SectionPaths improve_tours(const Sections &sections, Values cost, SectionPaths paths,
                           Annealing plan, const Deadline &deadline) {
    Router router(sections, cost);
    return anneal_state(State(router, std::move(paths)), plan, deadline).paths;
}

} // namespace steinercut
