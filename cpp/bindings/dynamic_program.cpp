#include "arrays.hpp"

#include "steinercut/dp/annealing.hpp"
#include "steinercut/dp/narrow_tour.hpp"

namespace steinercut::bindings {

void bind_dynamic_program(py::module_ &module) {
    py::class_<Decomposition>(module, "Decomposition")
        .def_readonly("width", &Decomposition::width)
        .def_readonly("work", &Decomposition::work)
        .def_readonly_static("widest", &Decomposition::widest)
        .def("annealed", &anneal, py::arg("sweeps"), py::arg("seed"), py::arg("deadline"),
             without_gil());
    py::class_<WalkRules>(module, "WalkRules")
        .def(py::init<Flags, Nodes, Nodes, Flags, int>(), py::arg("terminal"), py::arg("barriers"),
             py::arg("anchors"), py::arg("opening"), py::arg("most_openings"))
        .def_readonly_static("most_barriers", &WalkRules::most_barriers)
        .def_readonly_static("most_counted", &WalkRules::most_counted);
    module.def(
        "decompose",
        [](const LooplessGraph &graph, const Flags &roots, int trials, unsigned seed,
           const Deadline &deadline) {
            require_per_node(graph, roots);
            return decompose(graph, roots, trials, seed, deadline);
        },
        py::arg("graph"), py::arg("roots"), py::arg("trials"), py::arg("seed"), py::arg("deadline"),
        without_gil());
    module.def(
        "narrow_tour",
        [](const LooplessGraph &graph, const Reals &cost, const WalkRules &rules,
           const Decomposition &plan, const Csr &rows, const Reals &dual, double cutoff,
           std::size_t most_states, const Deadline &deadline, int threads) {
            require_per_edge(graph, cost);
            require_per_node(graph, rules.terminal);
            require(rules.opening.empty() || rules.opening.size() == cost.size(),
                    "expected one flag per edge");
            const Cuts cuts = from_csr(rows, graph.edge_count());
            require(cuts.size() == dual.size(), "expected one dual per row");
            auto tour = narrow_tour(graph, cost, rules, plan, DualBound(cost, cuts, dual),
                                    {cutoff, most_states, threads}, deadline);
            return std::pair(tour.times, tour.bound);
        },
        py::arg("graph"), py::arg("cost"), py::arg("rules"), py::arg("plan"), py::arg("rows"),
        py::arg("dual"), py::arg("cutoff"), py::arg("most_states"), py::arg("deadline"),
        py::arg("threads") = 1, without_gil());
}

} // namespace steinercut::bindings
