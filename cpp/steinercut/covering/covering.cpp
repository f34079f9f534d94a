#include "steinercut/covering/covering.hpp"

#include "steinercut/graph/checked.hpp"
#include "steinercut/graph/strong_components.hpp"

#include <algorithm>
#include <map>

namespace steinercut {

namespace {

std::vector<int> count_streets(const Covering &task) {
    std::vector<int> streets(task.links.edge_count(), 0);
    Flags taken(task.graph.edge_count(), 0);
    for (const std::vector<int> &group : task.groups) {
        const int link = task.link_of[group.front()];
        const auto fits = [&](int arc) { return task.link_of[arc] == link && !taken[arc]; };
        if (!std::ranges::all_of(group, fits))
            continue;
        ++streets[link];
        for (int arc : group)
            taken[arc] = 1;
    }
    return streets;
}

} // namespace

Covering::Covering(Graph given, std::vector<std::vector<int>> arc_groups, const Nodes &junction_of,
                   int start)
    : graph(LooplessGraph(std::move(given))), groups(std::move(arc_groups)), root(start),
      groups_of(graph.edge_count()), least(graph.edge_count(), 0), junction(junction_of) {
    require(0 <= root && root < graph.node_count(), "the root is out of range");
    require(std::ssize(junction) == graph.node_count(), "expected a junction for each node");
    require(std::ranges::max(strong_components(graph)) == 0, "the graph is not strongly connected");
    for (int group = 0; group < std::ssize(groups); ++group) {
        require(DistinctNodes(graph.edge_count(), groups[group]).size() > 0, "a group is empty");
        for (int arc : groups[group])
            groups_of[arc].push_back(group);
        if (groups[group].size() == 1)
            least[groups[group].front()] = 1;
    }
    std::map<std::pair<int, int>, int> numbers;
    std::vector<Edge> ends;
    for (auto [tail, head] : graph.edges()) {
        const std::pair<int, int> pair = std::minmax(junction[tail], junction[head]);
        const auto [place, is_new] = numbers.emplace(pair, ends.size());
        if (is_new)
            ends.push_back({pair.first, pair.second});
        link_of.push_back(place->second);
    }
    links = Graph(std::ranges::max(junction) + 1, std::move(ends));
    streets = count_streets(*this);
}

} // namespace steinercut
