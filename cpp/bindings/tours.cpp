#include "arrays.hpp"

#include "steinercut/dp/annealing.hpp"
#include "steinercut/dp/narrow_tour.hpp"
#include "steinercut/heuristics/lin_kernighan.hpp"
#include "steinercut/heuristics/or_opt.hpp"
#include "steinercut/heuristics/quick_routes.hpp"
#include "steinercut/heuristics/spanning_tour.hpp"
#include "steinercut/reductions/bypass.hpp"
#include "steinercut/reductions/reduce.hpp"
#include "steinercut/reductions/shortest_path_edges.hpp"

namespace steinercut::bindings {

namespace {

void require_order(const Distances &distances, const Nodes &order) {
    require(std::ssize(order) == distances.size() &&
                members_of(flags_of(distances.size(), order)).size() == order.size(),
            "a tour lists each stop once");
}

Cuts from_csr(const Csr &csr, int column_count) {
    const auto &[starts, columns, coefficients, rhs] = csr;
    require(starts.size() == rhs.size() + 1 && columns.size() == coefficients.size(),
            "the rows are not in CSR form");
    require_nodes(column_count, columns),
        require_nodes(static_cast<int>(columns.size()) + 1, starts);
    Cuts cuts(rhs.size());
    for (std::size_t row = 0; row < rhs.size(); ++row) {
        cuts[row].rhs = rhs[row];
        for (int entry = starts[row]; entry < starts[row + 1]; ++entry)
            cuts[row].terms.push_back({columns[entry], coefficients[entry]});
    }
    return cuts;
}

void bind_reductions(py::module_ &module) {
    py::class_<Network>(module, "Network")
        .def(py::init<Graph, Reals, Flags>())
        .def_readonly("graph", &Network::graph)
        .def_readonly("cost", &Network::cost)
        .def_readonly("terminal", &Network::terminal)
        .def_readonly("original", &Network::original);
    py::class_<SimpleNetwork, Network>(module, "SimpleNetwork");
    module.def("simplified", &simplified, without_gil());
    module.def("keep_shortest_path_edges", &keep_shortest_path_edges, without_gil());
    module.def("bypass_steiner_nodes", &bypass_steiner_nodes, without_gil());
    module.def(
        "reduce",
        [](const Network &network, const Deadline &deadline) {
            auto [blocks, trips] = reduce(network, deadline);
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
            without_gil());
    py::class_<Neighbourhood>(module, "Neighbourhood")
        .def(py::init<const Distances &>(), py::keep_alive<1, 2>(), without_gil())
        .def(
            "improve_tour",
            [](const Neighbourhood &near, const Nodes &order, const Nodes &tails,
               const Nodes &heads, long kicks, unsigned seed, const Deadline &deadline) {
                require_order(near.distances(), order);
                return improve_tour(near, order, edges_of(near.distances().size(), tails, heads),
                                    kicks, seed, deadline);
            },
            without_gil());
    module.def(
        "shortest_distances",
        [](const Network &network, const Nodes &stops, int nearest, const Deadline &deadline) {
            const DistinctNodes distinct(network.graph.node_count(), stops);
            return shortest_distances(network.graph, network.cost, distinct, nearest, deadline);
        },
        without_gil());
    module.def(
        "distance_table",
        [](const Graph &graph, const Reals &cost, Way way, const Nodes &stops,
           const Deadline &deadline) {
            require_per_edge(graph, cost);
            require_nodes(graph.node_count(), stops);
            return distance_table(graph, cost, way, stops, deadline);
        },
        without_gil());
    module.def(
        "nearest_first",
        [](const Graph &graph, const Reals &cost, Way way, int start, const Nodes &stops,
           const std::vector<int> &stage) {
            require_per_edge(graph, cost);
            require_nodes(graph.node_count(), {&start, 1});
            require(stage.size() == stops.size(), "expected one stage per stop");
            return nearest_first(graph, cost, way, start, {graph.node_count(), stops}, stage);
        },
        without_gil());
    module.def(
        "nearest_source",
        [](const Graph &graph, const Reals &cost, const Nodes &sources) {
            require_per_edge(graph, cost);
            return nearest_source(graph, cost, {graph.node_count(), sources});
        },
        without_gil());
    module.def(
        "improve_directed_tour",
        [](const Distances &distances, const Nodes &order, Annealing plan,
           const Deadline &deadline) {
            require_order(distances, order);
            return improve_directed_tour(distances, order, plan, deadline);
        },
        without_gil());
    module.def(
        "spanning_tour",
        [](const Network &network) {
            auto tour = spanning_tour(network);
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
    py::class_<WalkRules>(module, "WalkRules")
        .def(py::init<Flags, Nodes, Nodes, Flags, int>())
        .def_readonly_static("most_barriers", &WalkRules::most_barriers)
        .def_readonly_static("most_counted", &WalkRules::most_counted);
    module.def(
        "decompose",
        [](const LooplessGraph &graph, const Flags &roots, int trials, unsigned seed,
           const Deadline &deadline) {
            require_per_node(graph, roots);
            return decompose(graph, roots, trials, seed, deadline);
        },
        without_gil());
    module.def(
        "narrow_tour",
        [](const LooplessGraph &graph, const Reals &cost, const WalkRules &rules,
           const Decomposition &plan, const Csr &rows, const Reals &dual, double cutoff,
           std::size_t most_states, const Deadline &deadline) {
            require_per_edge(graph, cost), require_per_node(graph, rules.terminal);
            require(rules.opening.empty() || rules.opening.size() == cost.size(),
                    "expected one flag per edge");
            const Cuts cuts = from_csr(rows, graph.edge_count());
            require(cuts.size() == dual.size(), "expected one dual per row");
            auto tour = narrow_tour(graph, cost, rules, plan, DualBound(cost, cuts, dual), cutoff,
                                    most_states, deadline);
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
