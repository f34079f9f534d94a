#include "steinercut/separators/homecoming.hpp"

#include "steinercut/flow/max_flow.hpp"

#include <optional>

namespace steinercut {

namespace {

struct Point {
    const Graph &support;
    Values value;
    const Flags &is_depot;
    double tolerance;
};

std::optional<RingHomecoming> violated(const Point &point, int first, const Nodes &homes) {
    const int node_count = point.support.node_count();
    RingHomecoming cut{flags_of(node_count, homes), first, {}, {}};
    std::vector<double> capacity(point.value.begin(), point.value.end());
    double enough = -point.tolerance;
    for (int depot = 0; depot < node_count; ++depot) {
        if (!point.is_depot[depot])
            continue;
        for (auto [customer, edge] : point.support.arcs(depot)) {
            if (cut.is_home[depot] && customer == first)
                enough += point.value[edge];
            if (!cut.is_home[depot] || customer == first)
                capacity[edge] = 0;
        }
    }
    MaxFlow flow(point.support, capacity);
    for (int depot : homes)
        flow.set_role(depot, MaxFlow::Role::sink);
    if (enough <= 0 || flow.solve(first, enough) >= enough)
        return std::nullopt;
    cut.smallest = flow.source_side();
    const Flags is_near_home = flags_of(node_count, flow.sink_side());
    for (int node = 0; node < node_count; ++node)
        if (!point.is_depot[node] && !is_near_home[node])
            cut.largest.push_back(node);
    return cut;
}

} // namespace

std::vector<RingHomecoming> violated_homecomings(const Graph &support, Values value,
                                                 const Flags &is_depot, double tolerance) {
    const Point point{support, value, is_depot, tolerance};
    std::vector<RingHomecoming> cuts;
    const auto try_homes = [&](int first, const Nodes &homes) {
        if (auto cut = violated(point, first, homes))
            cuts.push_back(std::move(*cut));
    };
    for (int first = 0; first < support.node_count(); ++first) {
        if (is_depot[first])
            continue;
        Nodes homes;
        for (auto [next, edge] : support.arcs(first))
            if (is_depot[next] && value[edge] > 0)
                homes.push_back(next);
        for (int home : homes)
            try_homes(first, {home});
        if (homes.size() > 1)
            try_homes(first, homes);
    }
    return cuts;
}

} // namespace steinercut
