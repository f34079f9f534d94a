#include "arrays.hpp"

#include "steinercut/covering/cover_separator.hpp"
#include "steinercut/covering/members.hpp"
#include "steinercut/covering/rounding.hpp"

namespace steinercut::bindings {

namespace {

using namespace py::literals;

/// Groups of nodes, kept on this side of the border since many orders of them are tried.
struct NodeGroups {
    Graph graph;
    Reals cost;
    std::vector<Nodes> groups;

    std::pair<Nodes, double> cheapest_members(const std::vector<int> &order,
                                              const Deadline &deadline) const {
        require(!order.empty(), "expected one or more groups");
        require_nodes(static_cast<int>(groups.size()), order);
        const auto in_order = column_of(order, [&](int group) { return &groups[group]; });
        Members best = steinercut::cheapest_members(graph, cost, in_order, deadline);
        return {std::move(best.nodes), best.length};
    }
};

} // namespace

void bind_covering(py::module_ &module) {
    py::class_<NodeGroups>(module, "NodeGroups")
        .def(py::init([](const Graph &graph, const Reals &cost, const std::vector<Nodes> &groups) {
                 require_per_edge(graph, cost);
                 for (const Nodes &group : groups) {
                     require(!group.empty(), "a group is empty");
                     require_nodes(graph.node_count(), group);
                 }
                 return NodeGroups{graph, cost, groups};
             }),
             "graph"_a, "cost"_a, "groups"_a)
        .def("cheapest_members", &NodeGroups::cheapest_members, "order"_a, "deadline"_a,
             without_gil());

    py::class_<Covering>(module, "Covering")
        .def(py::init<Graph, std::vector<std::vector<int>>, const Nodes &, int>(), "graph"_a,
             "groups"_a, "junction"_a, "root"_a, without_gil())
        .def(
            "round_to_order",
            [](const Covering &task, const Reals &cost, const Reals &point,
               const Deadline &deadline) {
                require_per_edge(task.graph, cost, point);
                const auto [order, walk_cost] = round_to_order(task, cost, point, deadline);
                return std::pair(order, walk_cost);
            },
            "cost"_a, "point"_a, "deadline"_a, without_gil());

    struct Separator {
        const Covering &task;
        CoverSeparator cuts;
    };
    py::class_<Separator>(module, "CoverSeparator")
        .def(py::init([](const Covering &task, unsigned seed) {
                 return Separator{task, CoverSeparator(task, seed)};
             }),
             "task"_a, "seed"_a, py::keep_alive<1, 2>())
        .def(
            "separate",
            [](Separator &self, const Reals &point, Effort effort, double windows_per_node,
               int most_nodes, int limit, const Deadline &deadline) {
                require_per_edge(self.task.graph, point);
                const WindowEffort windows{.windows_per_node = windows_per_node,
                                           .most_nodes = most_nodes,
                                           .most_rows = 4 * most_nodes};
                require(most_nodes >= windows.fewest_nodes, "the windows are too small");
                return to_arrays(self.cuts.separate(point, effort, windows, limit, deadline));
            },
            "point"_a, "effort"_a, "windows_per_node"_a, "most_nodes"_a, "limit"_a, "deadline"_a,
            without_gil());
}

} // namespace steinercut::bindings
