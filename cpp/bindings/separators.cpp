#include "arrays.hpp"

#include "steinercut/separators/capacity_cuts.hpp"
#include "steinercut/separators/comb_cuts.hpp"
#include "steinercut/separators/directed_cuts.hpp"
#include "steinercut/separators/odd_cuts.hpp"
#include "steinercut/separators/precedence_cuts.hpp"
#include "steinercut/separators/steiner_cuts.hpp"
#include "steinercut/separators/tour_cuts.hpp"
#include "steinercut/separators/two_index.hpp"
#include "steinercut/separators/zero_half.hpp"

#include <optional>

namespace steinercut::bindings {

namespace {

// With a threshold a separator tries components; without one it is exact.
void bind_families(py::module_ &module) {
    using Threshold = std::optional<double>;
    module.def(
        "connectivity_cuts",
        [](const Graph &graph, const Reals &value, const Reals &demand, const Flags &root,
           Threshold threshold, double tolerance, int limit) {
            return most_violated(
                separate_connectivity(graph, value, {demand, root}, threshold, tolerance), limit);
        },
        py::arg("graph"), py::arg("value"), py::arg("demand"), py::arg("root"),
        py::arg("threshold"), py::arg("tolerance"), py::arg("limit"), without_gil());
    module.def(
        "cocircuit_cuts",
        [](const Graph &graph, const Reals &value, Threshold threshold, double tolerance,
           int limit) {
            const ToothedCutFinder finder = cocircuit_finder(graph, value, tolerance);
            auto found = threshold ? finder.at_components(*threshold) : finder.exactly();
            std::ranges::move(finder.at_nodes(), std::back_inserter(found));
            return most_violated(cocircuit_rows(std::move(found)), limit);
        },
        py::arg("graph"), py::arg("value"), py::arg("threshold"), py::arg("tolerance"),
        py::arg("limit"), without_gil());
    module.def(
        "steiner_set_cuts",
        [](const Graph &graph, const Reals &x, const Reals &y, const Flags &terminal,
           Threshold threshold, double tolerance, int limit) {
            return most_violated(
                threshold ? steiner_component_cuts(graph, x, y, terminal, *threshold, tolerance)
                          : steiner_set_cuts(graph, x, y, terminal, tolerance),
                limit);
        },
        py::arg("graph"), py::arg("x"), py::arg("y"), py::arg("terminal"), py::arg("threshold"),
        py::arg("tolerance"), py::arg("limit"), without_gil());
    module.def(
        "dead_end_cuts",
        [](const Graph &graph, const Reals &x, const Flags &terminal, bool sets, double tolerance,
           int limit) {
            const auto separate = sets ? dead_end_set_cuts : dead_end_cuts;
            return most_violated(separate(graph, x, terminal, tolerance), limit);
        },
        py::arg("graph"), py::arg("x"), py::arg("terminal"), py::arg("sets"), py::arg("tolerance"),
        py::arg("limit"), without_gil());
    module.def(
        "directed_cuts",
        [](const Graph &graph, const Reals &value, const Flags &terminal, const Flags &root,
           double tolerance, int limit) {
            return most_violated(directed_cuts(graph, value, terminal, root, tolerance), limit);
        },
        py::arg("graph"), py::arg("value"), py::arg("terminal"), py::arg("root"),
        py::arg("tolerance"), py::arg("limit"), without_gil());
    module.def(
        "location_cuts",
        [](const Graph &graph, const Reals &value, const Reals &open, const Flags &site,
           const Flags &customer, Threshold threshold, double tolerance, int limit) {
            return most_violated(
                location_cuts(graph, value, open, site, customer, threshold, tolerance), limit);
        },
        py::arg("graph"), py::arg("value"), py::arg("opened"), py::arg("site"), py::arg("customer"),
        py::arg("threshold"), py::arg("tolerance"), py::arg("limit"), without_gil());
    module.def(
        "return_to_depot_cuts",
        [](const Graph &graph, const Reals &point, const Flags &depot, bool located,
           double threshold, double tolerance, int limit) {
            return most_violated(
                return_to_depot_cuts(graph, point, depot, located, threshold, tolerance), limit);
        },
        py::arg("graph"), py::arg("point"), py::arg("depot"), py::arg("located"),
        py::arg("threshold"), py::arg("tolerance"), py::arg("limit"), without_gil());
    module.def(
        "zero_half_cuts",
        [](const Csr &rows, const Reals &point, unsigned seed, double tolerance, int limit) {
            const Cuts given = from_csr(rows, static_cast<int>(point.size()));
            return most_violated(zero_half_cuts(given, point, seed, tolerance), limit);
        },
        py::arg("rows"), py::arg("point"), py::arg("seed"), py::arg("tolerance"), py::arg("limit"),
        without_gil());
    module.def(
        "comb_cuts",
        [](const Graph &graph, const Reals &value, const Flags &terminal, int shrinkings,
           unsigned seed, double tolerance, int limit) {
            return most_violated(comb_rows(graph, value, terminal, shrinkings, seed, tolerance),
                                 limit);
        },
        py::arg("graph"), py::arg("value"), py::arg("terminal"), py::arg("shrinkings"),
        py::arg("seed"), py::arg("tolerance"), py::arg("limit"), without_gil());
    module.def(
        "blossom_cuts",
        [](const Graph &graph, const Reals &value, double tolerance, int limit) {
            return most_violated(blossom_cuts(graph, value, tolerance), limit);
        },
        py::arg("graph"), py::arg("value"), py::arg("tolerance"), py::arg("limit"), without_gil());
    module.def(
        "violated_among",
        [](const Csr &rows, const Reals &point, double tolerance) {
            Cuts cuts = from_csr(rows, static_cast<int>(point.size()));
            for (Cut &cut : cuts)
                cut.violation = -cut.slack(point);
            std::erase_if(cuts, [&](const Cut &cut) { return cut.violation <= tolerance; });
            const int all = static_cast<int>(cuts.size());
            return most_violated(std::move(cuts), all);
        },
        py::arg("rows"), py::arg("point"), py::arg("tolerance"), without_gil());
    module.def(
        "minimum_odd_cut",
        [](const Graph &graph, const Reals &capacity, const Flags &odd) {
            const WeightedSet cut = minimum_odd_cut(graph, capacity, odd);
            return std::pair(cut.weight, cut.nodes);
        },
        py::arg("graph"), py::arg("capacity"), py::arg("odd"), without_gil());
}

void bind_capacities(py::module_ &module) {
    py::class_<Loads>(module, "Loads")
        .def(py::init<double, Flags, Reals, Reals, Flags>(), py::arg("capacity"), py::arg("depot"),
             py::arg("node"), py::arg("edge"), py::arg("terminal"));
    module.def(
        "capacity_sets",
        [](const Graph &graph, const Reals &value, const Loads &loads, unsigned seed,
           double tolerance,
           int limit) { return capacity_sets(graph, value, loads, limit, seed, tolerance); },
        py::arg("graph"), py::arg("value"), py::arg("loads"), py::arg("seed"), py::arg("tolerance"),
        py::arg("limit"), without_gil());
    module.def(
        "capacity_cuts",
        [](const Graph &graph, const Reals &value, const Loads &loads, bool directed, unsigned seed,
           double tolerance, int limit) {
            return most_violated(
                capacity_cuts(graph, value, loads, directed, limit, seed, tolerance), limit);
        },
        py::arg("graph"), py::arg("value"), py::arg("loads"), py::arg("directed"), py::arg("seed"),
        py::arg("tolerance"), py::arg("limit"), without_gil());
    module.def(
        "precedence_cuts",
        [](const Graph &graph, const Reals &value, int depot, const Nodes &firsts,
           const Nodes &seconds, double tolerance, int limit) {
            const std::vector<Edge> pairs = edges_of(graph.node_count(), firsts, seconds);
            return most_violated(precedence_cuts(graph, value, depot, pairs, tolerance), limit);
        },
        py::arg("graph"), py::arg("value"), py::arg("depot"), py::arg("firsts"), py::arg("seconds"),
        py::arg("tolerance"), py::arg("limit"), without_gil());
    module.def(
        "capacity_comb_cuts",
        [](const Graph &graph, const Reals &value, const Loads &loads, int shrinkings,
           unsigned seed, double tolerance, int limit) {
            return most_violated(
                capacity_comb_cuts(graph, value, loads, shrinkings, seed, tolerance), limit);
        },
        py::arg("graph"), py::arg("value"), py::arg("loads"), py::arg("shrinkings"),
        py::arg("seed"), py::arg("tolerance"), py::arg("limit"), without_gil());
    module.def(
        "multistar_cuts",
        [](const Graph &graph, const Reals &value, const Loads &loads, double tolerance,
           int limit) {
            return most_violated(multistar_cuts(graph, value, loads, tolerance), limit);
        },
        py::arg("graph"), py::arg("value"), py::arg("loads"), py::arg("tolerance"),
        py::arg("limit"), without_gil());
}

void bind_rounds(py::module_ &module) {
    module.attr("FAMILIES") = py::tuple(py::cast(family_names));
    py::enum_<Effort>(module, "Effort")
        .value("integer", Effort::integer)
        .value("heuristic", Effort::heuristic)
        .value("exact", Effort::exact);
    py::enum_<DepotRule>(module, "DepotRule")
        .value("passable", DepotRule::passable)
        .value("own_routes", DepotRule::own_routes)
        .value("located", DepotRule::located);
    py::class_<TwoIndexSeparator>(module, "TwoIndexSeparator")
        .def(py::init([](const Graph &graph, const Flags &customer, const Flags &depot,
                         const Flags &stop, DepotRule rule) {
                 require_per_node(graph, customer, depot, stop);
                 return TwoIndexSeparator(graph, customer, depot, stop, rule);
             }),
             py::arg("graph"), py::arg("customer"), py::arg("depot"), py::arg("stop"),
             py::arg("rule"))
        .def_property_readonly("column_count", &TwoIndexSeparator::column_count)
        .def(
            "initial_rows",
            [](const TwoIndexSeparator &self) { return to_csr(self.initial_rows()); },
            without_gil())
        .def(
            "separate",
            [](const TwoIndexSeparator &self, const Reals &point, Effort effort, int limit) {
                require(std::ssize(point) == self.column_count(), "expected one value per column");
                return to_arrays(self.separate(point, effort, limit));
            },
            py::arg("point"), py::arg("effort"), py::arg("limit"), without_gil());

    module.def(
        "separate_tour",
        [](const Graph &graph, const Reals &value, const Flags &terminal, int shrinkings, int limit,
           unsigned seed, const Deadline &deadline) {
            require_per_edge(graph, value);
            require_per_node(graph, terminal);
            return to_arrays(
                separate_tour(graph, value, terminal, shrinkings, limit, seed, deadline));
        },
        py::arg("graph"), py::arg("value"), py::arg("terminal"), py::arg("shrinkings"),
        py::arg("limit"), py::arg("seed"), py::arg("deadline"), without_gil());
}

} // namespace

void bind_separators(py::module_ &module) {
    bind_families(module);
    bind_capacities(module);
    bind_rounds(module);
}

} // namespace steinercut::bindings
