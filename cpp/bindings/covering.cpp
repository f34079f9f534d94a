#include "arrays.hpp"

#include "steinercut/covering/cover_separator.hpp"
#include "steinercut/covering/rounding.hpp"

namespace steinercut::bindings {

using namespace py::literals;

void bind_covering(py::module_ &module) {
    py::class_<Covering>(module, "Covering")
        .def(py::init([](const Graph &graph, const Lists &groups, const Nodes &junction, int root) {
                 const py::gil_scoped_release released;
                 return Covering(graph, lists_of(groups, graph.edge_count()), junction, root);
             }),
             "graph"_a, "groups"_a, "junction"_a, "root"_a)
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
