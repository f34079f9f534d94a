#include "steinercut/separators/capacity_sets.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <queue>
#include <random>
#include <utility>

namespace steinercut {

namespace {
/// A demand that is this share above whole loads may be so only by rounding.
constexpr double rounding = 1e-9;
/// Growth stops where the boundary is crossed this much more often than it has to be.
constexpr double hopeless_slack = 4;

struct Found {
    double violation = 0;
    Nodes members;
};
} // namespace

std::vector<Nodes> capacity_sets(const Graph &graph, Values value, Values demand, double capacity,
                                 double tolerance, std::size_t limit) {
    const int size = graph.node_count();
    std::vector<double> degree(size), tie(size);
    std::vector<std::uint64_t> marks(size);
    std::mt19937_64 random;
    for (int node = 0; node < size; ++node) {
        marks[node] = random();
        for (auto [next, edge] : graph.arcs(node))
            degree[node] += next == node ? 0 : value[edge];
    }
    // The sets are told apart by the sums of their members' marks.
    std::map<std::uint64_t, Found> found;
    Flags inside(size);
    for (int seed = 1; seed < size; ++seed) {
        std::ranges::fill(tie, 0);
        std::ranges::fill(inside, false);
        std::priority_queue<std::pair<double, int>> border;
        border.emplace(0, seed);
        Nodes members;
        double crossings = 0, load = 0, best = tolerance;
        std::uint64_t mark = 0, best_mark = 0;
        std::size_t best_size = 0;
        while (!border.empty()) {
            const int node = border.top().second;
            border.pop();
            if (std::exchange(inside[node], true))
                continue;
            members.push_back(node);
            mark += marks[node];
            load += demand[node];
            crossings += degree[node] - 2 * tie[node];
            const double needed = 2 * std::max(1.0, std::ceil(load / capacity * (1 - rounding)));
            // Small sets make sparse rows, so a larger one must be clearly better.
            if (const double violation = needed - crossings;
                violation > best * (best_size ? 1.5 : 1)) {
                best = violation;
                best_mark = mark;
                best_size = members.size();
            }
            if (crossings > needed + hopeless_slack)
                break;
            for (auto [next, edge] : graph.arcs(node))
                if (next != 0 && !inside[next])
                    border.emplace(tie[next] += value[edge], next);
        }
        members.resize(best_size);
        if (best_size)
            found.try_emplace(best_mark, Found{best, std::move(members)});
    }
    std::vector<Found> ranked;
    for (auto &[mark, set] : found)
        ranked.push_back(std::move(set));
    std::ranges::stable_sort(ranked, std::greater(), &Found::violation);
    std::vector<Nodes> sets;
    for (std::size_t at = 0; at < std::min(limit, ranked.size()); ++at)
        sets.push_back(std::move(ranked[at].members));
    return sets;
}

} // namespace steinercut
