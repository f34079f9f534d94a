#include "steinercut/rings/matchings.hpp"

#include "steinercut/graph/partition.hpp"
#include "steinercut/separators/combs.hpp"
#include "steinercut/separators/odd_cuts.hpp"
#include "steinercut/tolerances.hpp"

#include <algorithm>

namespace steinercut {

namespace {

/// A comb's classes form around customers that are nearly sure to be on a ring, since what they
/// lack comes off its right side.
constexpr double nearly_on_ring = 0.9;

/// The support with every depot's edges moved to a new node n.
Graph with_depots_merged(const RingPoint &point) {
    const int root = point.model.node_count();
    std::vector<Edge> edges = point.support.edges();
    for (Edge &edge : edges)
        for (int *end : {&edge.tail, &edge.head})
            *end = point.model.depot()[*end] ? root : *end;
    return {root + 1, std::move(edges)};
}

/// The customers on the side of a set of the merged graph that is away from the depots.
Nodes far_side(const RingModel &model, const Nodes &set) {
    const Flags inside = flags_of(model.node_count() + 1, set);
    Nodes side = model.customers();
    std::erase_if(side, [&](int node) { return inside[node] == inside.back(); });
    return side;
}

/// x(delta(H)) - 2 x(T) >= 1 - |T|, for teeth that are edges of the support.
Cut toothed_row(const RingPoint &point, const Nodes &handle, const std::vector<int> &teeth) {
    Cut cut{{}, 1 - static_cast<double>(teeth.size()), 0, handle};
    point.add_boundary(cut, handle);
    for (int tooth : teeth)
        cut.terms.push_back({point.support_column[tooth], -2});
    return cut;
}

} // namespace

Cuts two_matching_cuts(const RingPoint &point, std::optional<double> threshold) {
    const Graph merged = with_depots_merged(point);
    std::vector<double> as_tooth;
    for (int column : point.support_column)
        as_tooth.push_back(point.model.at_depot(column) ? ToothedCutFinder::forbidden
                                                        : std::max(1 - point.values[column], 0.0));
    const ToothedCutFinder finder(merged, std::move(as_tooth), point.support_value,
                                  point.tolerance);
    Cuts cuts;
    for (const ToothedCut &found : threshold ? finder.at_components(*threshold) : finder.exactly())
        point.offer(toothed_row(point, far_side(point.model, found.handle), found.teeth), cuts);
    return cuts;
}

Cuts single_edge_parity_cuts(const RingPoint &point, const Flags &return_trips) {
    std::vector<double> single;
    for (int column : point.support_column)
        single.push_back(return_trips[column] ? 0 : point.values[column]);
    Boundary boundary(point.model.graph());
    Cuts cuts;
    const auto finder = cocircuit_finder(point.support, single, tolerances::useful_violation);
    for (const ToothedCut &found : finder.exactly()) {
        Cut cut = toothed_row(point, found.handle, found.teeth);
        for (int edge : boundary.crossing(found.handle))
            if (return_trips[edge])
                cut.terms.push_back({edge, -1});
        point.offer(std::move(cut), cuts);
    }
    return cuts;
}

Cuts ring_comb_cuts(const RingPoint &point, int shrinkings, unsigned seed) {
    const RingModel &model = point.model;
    const int root = model.node_count();
    Flags terminal = flags_of(root + 1, {&root, 1});
    std::vector<double> visit(root + 1, 0);
    for (int customer : model.customers()) {
        visit[customer] = point.on_ring(customer);
        terminal[customer] = visit[customer] > nearly_on_ring;
    }
    Cuts cuts;
    for (const SetCut &comb : comb_cuts(with_depots_merged(point), point.support_value, terminal,
                                        shrinkings, seed, point.deadline)) {
        Cut cut{{}, static_cast<double>(comb.rhs), 0, {}};
        for (int witness : comb_witnesses(comb, visit, root)) {
            cut.terms.push_back({model.on_ring(witness), -2});
            cut.rhs -= 2;
        }
        for (const Nodes &set : comb.sets)
            point.add_boundary(cut, far_side(model, set));
        point.offer(std::move(cut), cuts);
    }
    return cuts;
}

} // namespace steinercut
