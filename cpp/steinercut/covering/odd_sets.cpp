#include "steinercut/covering/odd_sets.hpp"

#include "steinercut/flow/gomory_hu.hpp"

namespace steinercut {

OddSets::OddSets(const Covering &task) : task_(task), arcs_of_link_(task.links.edge_count()) {
    for (int arc = 0; arc < task.graph.edge_count(); ++arc)
        arcs_of_link_[task.link_of[arc]].push_back(arc);
}

Cuts OddSets::separate(Values point, double tolerance) const {
    const Graph &links = task_.links;
    std::vector<double> extra(links.edge_count());
    Flags odd(links.node_count(), 0);
    for (int link = 0; link < links.edge_count(); ++link) {
        extra[link] = -task_.streets[link];
        for (int arc : arcs_of_link_[link])
            extra[link] += point[arc];
        if (extra[link] < tolerances::lp_zero)
            extra[link] = 0;
        odd[links.edge(link).tail] ^= task_.streets[link] % 2;
        odd[links.edge(link).head] ^= task_.streets[link] % 2;
    }
    const CutForest forest = gomory_hu(links, extra);
    Flags inside(links.node_count(), 0);
    Cuts cuts;
    // From the leaves up, `odd` becomes the parity of each junction's subtree.
    for (int index = links.node_count() - 1; index >= 0; --index) {
        const int top = forest.preorder[index];
        if (!odd[top])
            continue;
        if (forest.parent[top] >= 0)
            odd[forest.parent[top]] ^= 1;
        if (forest.weight[top] >= 1 - tolerance)
            continue;
        Cut cut = cut_around(forest.subtree(top), inside);
        cut.violation = -cut.slack(point);
        if (cut.violation > tolerance)
            cuts.push_back(std::move(cut));
    }
    return cuts;
}

Cut OddSets::cut_around(std::span<const int> junctions, Flags &inside) const {
    for (int junction : junctions)
        inside[junction] = 1;
    Cut cut;
    int streets = 0;
    for (int junction : junctions) {
        for (auto [next, link] : task_.links.arcs(junction)) {
            if (inside[next])
                continue;
            streets += task_.streets[link];
            for (int arc : arcs_of_link_[link])
                if (task_.junction[task_.graph.edge(arc).tail] == junction)
                    cut.terms.push_back({arc, 1});
        }
    }
    for (int junction : junctions)
        inside[junction] = 0;
    cut.rhs = (streets + 1) / 2;
    return cut;
}

} // namespace steinercut
