#include "arrays.hpp"

#include "steinercut/dp/annealing.hpp"
#include "steinercut/dp/narrow_tour.hpp"
#include "steinercut/heuristics/lin_kernighan.hpp"
#include "steinercut/heuristics/spanning_tour.hpp"
#include "steinercut/reductions/reduce.hpp"
#include "steinercut/reductions/shortest_path_edges.hpp"
#include "steinercut/separators/tour_cuts.hpp"

#include <numeric>

namespace steinercut::bindings {

namespace {

void require_order(const Distances &distances, const Nodes &order) {
    require(std::ssize(order) == distances.size() &&
                members_of(flags_of(distances.size(), order)).size() == order.size(),
            "a tour lists each stop once");
}

void bind_reductions(py::module_ &module) {
    py::class_<Network>(module, "Network")
        .def(py::init([](const Graph &graph, const Reals &cost, const Flags &terminal) {
            require_per_edge(graph, cost), require_per_node(graph, terminal);
            Nodes original(graph.node_count());
            std::iota(original.begin(), original.end(), 0);
            return Network{graph, cost, terminal, original};
        }))
        .def_readonly("graph", &Network::graph)
        .def_readonly("cost", &Network::cost)
        .def_readonly("terminal", &Network::terminal)
        .def_readonly("original", &Network::original);
    module.def("keep_shortest_path_edges", &keep_shortest_path_edges, without_gil());
    module.def(
        "reduce",
        [](const Network &network, int growth, const Deadline &deadline) {
            auto [blocks, trips] = reduce(network, growth, deadline);
            return std::tuple(std::move(blocks), column_of(trips, &CostedEdge::tail),
                              column_of(trips, &CostedEdge::head),
                              column_of(trips, &CostedEdge::cost));
        },
        without_gil());
}

void bind_heuristics(py::module_ &module) {
    py::class_<Distances>(module, "Distances")
        .def(py::init([](int size, Reals matrix) {
            require(size >= 0 && std::ssize(matrix) == std::ptrdiff_t{size} * size,
                    "expected a square matrix");
            return Distances(size, std::move(matrix));
        }))
        .def_property_readonly("size", &Distances::size)
        .def_property_readonly("complete", [](const Distances &d) { return !d.matrix().empty(); })
        .def("matrix", &Distances::matrix)
        .def("length",
             [](const Distances &distances, const Nodes &order) {
                 require_order(distances, order);
                 return tour_length(distances, order);
             })
        .def(
            "greedy_tour",
            [](const Distances &distances, const Nodes &tails, const Nodes &heads) {
                return greedy_tour(distances, edges_of(distances.size(), tails, heads));
            },
            without_gil())
        ;
py::class_<Neighbourhood>(module, "Neighbourhood")
 .def(py::init<const Distances &>(), py::keep_alive<1, 2>(), without_gil())
 .def("improve_tour",
   [](const Neighbourhood &near, const Nodes &order, const Nodes &tails, const Nodes &heads, long kicks, unsigned seed, const Deadline &deadline) {
      require_order(near.distances(), order);
      return improve_tour(near, order, edges_of(near.distances().size(), tails, heads), kicks, seed, deadline);
   }, without_gil());
    module.def(
        "shortest_distances",
        [](const Network &network, const Nodes &stops, int nearest, const Deadline &deadline) {
            require_nodes(network.graph.node_count(), stops);
            return shortest_distances(network.graph, network.cost, stops, nearest, deadline);
        },
        without_gil());
    module.def(
        "spanning_tour",
        [](const Network &network) {
            auto tour = spanning_tour(network.graph, network.cost, members_of(network.terminal));
            return std::pair(tour.order, tour.tree_cost);
        },
        without_gil());
}

void bind_dynamic_program(py::module_ &module) {
    py::class_<Decomposition>(module, "Decomposition")
        .def_readonly("width", &Decomposition::width)
        .def_readonly("work", &Decomposition::work)
.def_readonly_static("widest", &Decomposition::widest)
.def("annealed", &anneal, without_gil());
    module.def(
        "decompose",
        [](const Network &network, int trials, unsigned seed, const Deadline &deadline) {
            return decompose(network.graph, network.terminal, trials, seed, deadline);
        },
        without_gil());
    module.def(
        "narrow_tour",
        [](const Network &network, const Decomposition &plan, const std::vector<SetCut> &cuts,
           const Reals &dual, double cutoff, std::size_t most_states, const Deadline &deadline) {
            require(cuts.size() == dual.size(), "expected one dual per cut");
            const DualBound duals(network.cost, set_cut_rows(network.graph, cuts, TourKind::walk),
                                  dual);
            auto tour = narrow_tour(network.graph, network.cost, network.terminal, plan, duals,
                                    cutoff, most_states, deadline);
            return std::pair(tour.times, tour.bound);
        },
        without_gil());
}

} // namespace

void bind_tours(py::module_ &module) {
    bind_reductions(module);
    bind_heuristics(module);
    bind_dynamic_program(module);
}

} // namespace steinercut::bindings
