#include "arrays.hpp"

#include "steinercut/cycles/cycle_separator.hpp"
#include "steinercut/heuristics/evolution.hpp"

namespace steinercut::bindings {

namespace {

using namespace py::literals;

void bind_effort(py::module_ &module) {
    py::class_<CycleEffort>(module, "CycleEffort")
        .def(py::init([](int most_cuts, int shrinkings, double windows_per_end, int most_ends,
                         int most_rows, int cuts_per_window, double most_slack, int most_set_ends,
                         bool second_thread, bool on_streets, bool tightens) {
                 const ParityEffort parity{.windows_per_end = windows_per_end,
                                           .most_ends = most_ends,
                                           .most_rows = most_rows,
                                           .cuts_per_window = cuts_per_window};
                 require(most_ends >= parity.fewest_ends, "the windows are too small");
                 return CycleEffort{most_cuts,     shrinkings,    parity,     most_slack,
                                    most_set_ends, second_thread, on_streets, tightens};
             }),
             "most_cuts"_a, "shrinkings"_a, "windows_per_end"_a, "most_ends"_a = 80,
             "most_rows"_a = 250, "cuts_per_window"_a = 3, "most_slack"_a = 0.4,
             "most_set_ends"_a = 30, "second_thread"_a = false, "on_streets"_a = false,
             "tightens"_a = false);
}

void bind_evolution(py::module_ &module) {
    py::class_<Candidates>(module, "Candidates")
        .def(py::init([](const Distances &distances, bool directed, int count) {
                 require(count > 0, "expected one or more candidates");
                 const py::gil_scoped_release released;
                 return Candidates(distances, directed, count);
             }),
             "distances"_a, "directed"_a, "count"_a, py::keep_alive<1, 2>())
        .def("arcs",
             [](const Candidates &near) {
                 Nodes tails, heads;
                 for (int stop = 0; stop < near.size(); ++stop) {
                     for (const auto &next : near.after(stop)) {
                         tails.push_back(stop);
                         heads.push_back(next.stop);
                     }
                 }
                 return std::pair(tails, heads);
             })
        .def(
            "evolve_tour",
            [](const Candidates &near, const Candidates &guide, const Nodes &known, int population,
               int children, int patience, unsigned seed, const Deadline &deadline) {
                require(near.size() >= 5 && !near.distances().matrix().empty(),
                        "expected a full matrix of five or more stops");
                require(DistinctNodes(near.size(), known).size() == near.size(),
                        "a tour lists each stop once");
                require(guide.size() == near.size() && guide.directed() == near.directed(),
                        "the guide is for other tours");
                return evolve_tour(near, guide, known, {population, children, patience, seed},
                                   deadline);
            },
            "guide"_a, "known"_a, "population"_a, "children"_a, "patience"_a, "seed"_a,
            "deadline"_a, without_gil());
}

} // namespace

void bind_cycles(py::module_ &module) {
    bind_effort(module);
    bind_evolution(module);
}

} // namespace steinercut::bindings
