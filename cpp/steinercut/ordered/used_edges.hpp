#pragma once

#include "steinercut/graph/graph.hpp"
#include "steinercut/heuristics/annealing.hpp"

#include <vector>

// What the two local searches share. `users` counts the paths on each edge.

namespace steinercut {

inline double cost_of_used(const std::vector<int> &users, Values cost) {
    double total = 0;
    for (std::size_t edge = 0; edge < users.size(); ++edge)
        total += users[edge] > 0 ? cost[edge] : 0;
    return total;
}

/// An edge in use, and perhaps some that follow on from it. There must be one.
inline std::vector<int> pick_used(const Graph &graph, const std::vector<int> &users,
                                  Random &random) {
    std::vector<int> picked;
    std::vector<int> choices;
    for (int edge = 0; edge < graph.edge_count(); ++edge)
        if (users[edge] > 0)
            choices.push_back(edge);
    do {
        picked.push_back(choices[random() % choices.size()]);
        const Edge ends = graph.edge(picked.back());
        choices.clear();
        for (Arc arc : graph.arcs(one_in(random, 2) ? ends.head : ends.tail))
            if (users[arc.edge] > 0)
                choices.push_back(arc.edge);
    } while (!one_in(random, 2));
    return picked;
}

} // namespace steinercut
