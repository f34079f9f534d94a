#include "arrays.hpp"

#include "steinercut/heuristics/greedy_tour.hpp"
#include "steinercut/heuristics/lin_kernighan.hpp"
#include "steinercut/heuristics/quick_routes.hpp"
#include "steinercut/heuristics/spanning_tour.hpp"

namespace steinercut::bindings {

namespace {

void require_order(const Distances &distances, const Nodes &order) {
    require(std::ssize(order) == distances.size() &&
                members_of(flags_of(distances.size(), order)).size() == order.size(),
            "a tour lists each stop once");
}

} // namespace

void bind_tours(py::module_ &module) {
    py::class_<Distances>(module, "Distances")
        .def(py::init([](int size, Reals matrix) {
                 require(size >= 0 && std::ssize(matrix) == std::ptrdiff_t{size} * size,
                         "expected a square matrix");
                 return Distances(size, std::move(matrix));
             }),
             py::arg("size"), py::arg("matrix"))
        .def_property_readonly("size", &Distances::size)
        .def_property_readonly("complete", [](const Distances &d) { return !d.matrix().empty(); })
        .def("matrix", &Distances::matrix)
        .def(
            "length",
            [](const Distances &distances, const Nodes &order) {
                require_order(distances, order);
                return tour_length(distances, order);
            },
            py::arg("order"))
        .def(
            "greedy_tour",
            [](const Distances &distances, const Nodes &tails, const Nodes &heads) {
                return greedy_tour(distances, edges_of(distances.size(), tails, heads));
            },
            py::arg("tails"), py::arg("heads"), without_gil());
    module.def(
        "improve_tour",
        [](const Candidates &near, const Nodes &order, const Nodes &tails, const Nodes &heads,
           long kicks, unsigned seed, const Deadline &deadline) {
            require(!near.directed(), "expected candidates without directions");
            require_order(near.distances(), order);
            const std::vector<Edge> hints = edges_of(near.size(), tails, heads);
            return improve_tour(near, order, hints, kicks, seed, deadline);
        },
        py::arg("near"), py::arg("order"), py::arg("tails"), py::arg("heads"), py::arg("kicks"),
        py::arg("seed"), py::arg("deadline"), without_gil());
    module.def(
        "shortest_distances",
        [](const Network &network, const Nodes &stops, int nearest, const Deadline &deadline) {
            const DistinctNodes distinct(network.graph.node_count(), stops);
            return shortest_distances(network.graph, network.cost, distinct, nearest, deadline);
        },
        py::arg("network"), py::arg("stops"), py::arg("nearest"), py::arg("deadline"),
        without_gil());
    module.def(
        "distance_table",
        [](const Graph &graph, const Reals &cost, Way way, const Nodes &stops,
           const Deadline &deadline) {
            require_per_edge(graph, cost);
            require_nodes(graph.node_count(), stops);
            return matrix_of(stops.size(),
                             [&] { return distance_table(graph, cost, way, stops, deadline); });
        },
        py::arg("graph"), py::arg("cost"), py::arg("way"), py::arg("stops"), py::arg("deadline"));
    module.def(
        "least_distances",
        [](const Graph &graph, const Reals &cost, Way way, const Lists &stops,
           const Deadline &deadline) {
            require_per_edge(graph, cost);
            const std::vector<Nodes> places = lists_of(stops, graph.node_count());
            return matrix_of(places.size(),
                             [&] { return least_distances(graph, cost, way, places, deadline); });
        },
        py::arg("graph"), py::arg("cost"), py::arg("way"), py::arg("stops"), py::arg("deadline"));
    module.def(
        "nearest_first",
        [](const Graph &graph, const Reals &cost, Way way, int start, const Nodes &stops,
           const std::vector<int> &stage) {
            require_per_edge(graph, cost);
            require_nodes(graph.node_count(), {&start, 1});
            require(stage.size() == stops.size(), "expected one stage per stop");
            return nearest_first(graph, cost, way, start, {graph.node_count(), stops}, stage);
        },
        py::arg("graph"), py::arg("cost"), py::arg("way"), py::arg("start"), py::arg("stops"),
        py::arg("stage"), without_gil());
    module.def(
        "nearest_source",
        [](const Graph &graph, const Reals &cost, const Nodes &sources) {
            require_per_edge(graph, cost);
            return nearest_source(graph, cost, {graph.node_count(), sources});
        },
        py::arg("graph"), py::arg("cost"), py::arg("sources"), without_gil());
    module.def(
        "spanning_tour",
        [](const Network &network) {
            auto tour = spanning_tour(network);
            return std::pair(tour.order, tour.tree_cost);
        },
        py::arg("network"), without_gil());
}

} // namespace steinercut::bindings
