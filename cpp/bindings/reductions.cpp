#include "arrays.hpp"

#include "steinercut/reductions/bypass.hpp"
#include "steinercut/reductions/reduce.hpp"
#include "steinercut/reductions/shortest_path_edges.hpp"

namespace steinercut::bindings {

void bind_reductions(py::module_ &module) {
    py::class_<Network>(module, "Network")
        .def(py::init<Graph, Reals, Flags>(), py::arg("graph"), py::arg("cost"),
             py::arg("terminal"))
        .def_readonly("graph", &Network::graph)
        .def_readonly("cost", &Network::cost)
        .def_readonly("terminal", &Network::terminal)
        .def_readonly("original", &Network::original);
    py::class_<SimpleNetwork, Network>(module, "SimpleNetwork");
    module.def("simplified", &simplified, py::arg("network"), without_gil());
    module.def("keep_shortest_path_edges", &keep_shortest_path_edges, py::arg("network"),
               py::arg("deadline"), without_gil());
    module.def("bypass_steiner_nodes", &bypass_steiner_nodes, py::arg("network"), py::arg("growth"),
               py::arg("deadline"), without_gil());
    module.def(
        "reduce",
        [](const Network &network, bool thorough, const Deadline &deadline) {
            auto [blocks, trips] = reduce(network, thorough, deadline);
            return std::tuple(std::move(blocks), column_of(trips, &CostedEdge::tail),
                              column_of(trips, &CostedEdge::head),
                              column_of(trips, &CostedEdge::cost));
        },
        py::arg("network"), py::arg("thorough"), py::arg("deadline"), without_gil());
}

} // namespace steinercut::bindings
