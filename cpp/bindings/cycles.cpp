#include "arrays.hpp"

#include "steinercut/cycles/cycle_separator.hpp"
#include "steinercut/cycles/pricing.hpp"
#include "steinercut/heuristics/evolution.hpp"

namespace steinercut::bindings {

namespace {

using namespace py::literals;

/// A list of cuts that stays on this side of the border.
struct ClassCuts {
    int node_count = 0;
    std::vector<SharedCut> cuts;

    void require_fitting(const Graph &graph) const {
        require(cuts.empty() || graph.node_count() == node_count, "the cuts are of another graph");
    }

    Reals rhs() const {
        return column_of(cuts, [](const SharedCut &cut) { return -cut->shifted_rhs(); });
    }

    ClassCuts take(const Flags &kept) const {
        require(kept.size() == cuts.size(), "expected one flag per cut");
        ClassCuts taken{node_count, {}};
        for (int index : members_of(kept))
            taken.cuts.push_back(cuts[index]);
        return taken;
    }

    ClassCuts joined(const ClassCuts &more) const {
        require(more.node_count == node_count, "the cuts are of another graph");
        ClassCuts all = *this;
        all.cuts.insert(all.cuts.end(), more.cuts.begin(), more.cuts.end());
        return all;
    }

    Csr rows(const Graph &graph) const {
        require_fitting(graph);
        CutReader reader(graph);
        return to_csr(column_of(cuts, [&](const SharedCut &cut) { return reader.row(*cut); }));
    }

    Reals weighted_sum(const Graph &graph, const Reals &weights) const {
        require_fitting(graph);
        require(weights.size() == cuts.size(), "expected one weight per cut");
        return steinercut::weighted_sum(graph, cuts, weights);
    }

    Reals weighted_table(const Reals &weights) const {
        require(weights.size() == cuts.size(), "expected one weight per cut");
        return steinercut::weighted_table(node_count, cuts, weights);
    }
};

void bind_class_cuts(py::module_ &module) {
    py::class_<ClassCuts>(module, "ClassCuts")
        .def("rhs", &ClassCuts::rhs)
        .def("take", &ClassCuts::take, "kept"_a)
        .def("joined", &ClassCuts::joined, "more"_a)
        .def("rows", &ClassCuts::rows, "graph"_a, without_gil())
        .def("weighted_sum", &ClassCuts::weighted_sum, "graph"_a, "weights"_a, without_gil())
        .def("weighted_table", &ClassCuts::weighted_table, "weights"_a, without_gil());

    module.attr("CYCLE_FAMILIES") = py::tuple(py::cast(cycle_family_names));
    py::class_<CycleEffort>(module, "CycleEffort")
        .def(py::init([](int most_cuts, int shrinkings, double windows_per_end, int most_ends,
                         int most_rows, int cuts_per_window, double most_slack, int most_set_ends,
                         bool second_thread) {
                 const ParityEffort parity{.windows_per_end = windows_per_end,
                                           .most_ends = most_ends,
                                           .most_rows = most_rows,
                                           .cuts_per_window = cuts_per_window};
                 require(most_ends >= parity.fewest_ends, "the windows are too small");
                 return CycleEffort{most_cuts,  shrinkings,    parity,
                                    most_slack, most_set_ends, second_thread};
             }),
             "most_cuts"_a, "shrinkings"_a, "windows_per_end"_a, "most_ends"_a, "most_rows"_a,
             "cuts_per_window"_a, "most_slack"_a, "most_set_ends"_a, "second_thread"_a);
    py::class_<CycleSeparator>(module, "CycleSeparator")
        .def(py::init<bool, unsigned>(), "directed"_a, "seed"_a)
        .def(
            "copy",
            [](CycleSeparator copy, unsigned seed) {
                copy.reseed(seed);
                return copy;
            },
            "seed"_a)
        .def(
            "remember",
            [](CycleSeparator &self, const ClassCuts &found) { self.remember(found.cuts); },
            "cuts"_a)
        .def(
            "separate",
            [](CycleSeparator &self, const Graph &graph, const Reals &value, const Reals &steady,
               const Reals &length, const CycleEffort &effort, const Deadline &deadline) {
                require_per_edge(graph, value, steady, length);
                require(graph.node_count() > 2, "a cycle needs three nodes");
                CycleRound round = self.separate(graph, value, steady, length, effort, deadline);
                return std::tuple(ClassCuts{graph.node_count(), std::move(round.cuts)},
                                  round.counts, round.seconds);
            },
            "graph"_a, "value"_a, "steady"_a, "length"_a, "effort"_a, "deadline"_a, without_gil())
        .def(
            "branching_sets",
            [](const CycleSeparator &self, const Graph &graph, const Reals &value,
               const Reals &length, int most) {
                require_per_edge(graph, value, length);
                return ClassCuts{graph.node_count(),
                                 self.branching_sets(graph, value, length, most)};
            },
            "graph"_a, "value"_a, "length"_a, "most"_a, without_gil());
}

void bind_evolution(py::module_ &module) {
    py::class_<Candidates>(module, "Candidates")
        .def(py::init([](const Distances &distances, bool directed, int count) {
                 require(distances.size() >= 5 && !distances.matrix().empty() && count > 0,
                         "expected a full matrix of five or more stops");
                 require(directed || distances.symmetric(), "the distances are not symmetric");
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
    bind_class_cuts(module);
    bind_evolution(module);
}

} // namespace steinercut::bindings
