#include "arrays.hpp"

#include "steinercut/circuits/relay_separator.hpp"
#include "steinercut/circuits/visit_separator.hpp"

namespace steinercut::bindings {

namespace {

using namespace py::literals;

/// A list of cuts that stays on this side of the border.
struct CircuitCutList {
    CircuitCuts cuts;

    static CircuitCutList of(const Csr &rows, int id_count) {
        CircuitCutList list;
        for (Cut &row : from_csr(rows, id_count))
            append(list.cuts, {nullptr, std::move(row.terms), row.rhs});
        return list;
    }

    void require_fitting(const Columns &columns) const {
        for (const auto &cut : cuts)
            if (cut->on_arcs)
                require_nodes(columns.graph().node_count(), cut->on_arcs->nodes);
    }

    Reals rhs() const {
        return column_of(cuts, [](const auto &cut) { return cut->rhs; });
    }

    CircuitCutList take(const Flags &kept) const {
        require(kept.size() == cuts.size(), "expected one flag per cut");
        return {column_of(members_of(kept), [&](int index) { return cuts[index]; })};
    }

    CircuitCutList joined(const CircuitCutList &more) const {
        CircuitCutList all = *this;
        all.cuts.insert(all.cuts.end(), more.cuts.begin(), more.cuts.end());
        return all;
    }

    Csr rows(const Columns &columns) const {
        require_fitting(columns);
        return to_csr(rows_on(columns, cuts));
    }

    Reals weighted_sum(const Columns &columns, const Reals &weights) const {
        require_fitting(columns);
        require(weights.size() == cuts.size(), "expected one weight per cut");
        return steinercut::weighted_sum(columns, cuts, weights);
    }

    Reals weighted_table(const Columns &columns, const Reals &weights) const {
        require_fitting(columns);
        require(weights.size() == cuts.size(), "expected one weight per cut");
        return steinercut::weighted_table(columns.graph().node_count(), cuts, weights);
    }
};

void bind_circuit_separator(py::module_ &module) {
    py::class_<CircuitSeparator>(module, "CircuitSeparator")
        .def(py::init<bool, unsigned>(), "directed"_a, "seed"_a)
        .def(
            "use_streets",
            [](CircuitSeparator &self, const Graph &graph, const Reals &cost, Way way,
               const Nodes &spot, const Nodes &exits, const Nodes &entries) {
                self.use_streets(StreetMap({graph, cost, way, spot, exits, entries}));
            },
            "graph"_a, "cost"_a, "way"_a, "spot"_a, "exits"_a, "entries"_a)
        .def("fork", &CircuitSeparator::fork, "seed"_a)
        .def(
            "remember",
            [](CircuitSeparator &self, const CircuitCutList &found) { self.remember(found.cuts); },
            "cuts"_a)
        .def(
            "separate",
            [](CircuitSeparator &self, const Columns &columns, const Reals &value,
               const Reals &steady, const Reals &length, const CycleEffort &effort,
               const Deadline &deadline) {
                require_per_edge(columns.graph(), value, steady, length);
                CircuitRound round =
                    self.separate(columns, value, steady, length, effort, deadline);
                const auto tallies = column_of(round.tallies, [](const auto &tally) {
                    return std::tuple(tally.family, tally.cuts, tally.seconds);
                });
                return std::pair(CircuitCutList{std::move(round.cuts)}, tallies);
            },
            "columns"_a, "value"_a, "steady"_a, "length"_a, "effort"_a, "deadline"_a, without_gil())
        .def(
            "branching_sets",
            [](const CircuitSeparator &self, const Columns &columns, const Reals &value,
               const Reals &length, int most) {
                require_per_edge(columns.graph(), value, length);
                return CircuitCutList{self.branching_sets(columns, value, length, most)};
            },
            "columns"_a, "value"_a, "length"_a, "most"_a, without_gil());
}

RelaySeparator relay_separator(int node_count, int depot_count, const std::vector<int> &ids,
                               const Nodes &tails, const Nodes &heads, const Nodes &depots,
                               unsigned seed) {
    require(0 < depot_count && depot_count < node_count && node_count > 2,
            "expected a depot, a customer, and three nodes in all");
    const std::vector<Edge> arcs = edges_of(node_count, tails, heads);
    require_nodes(depot_count, depots);
    require(ids.size() == arcs.size() && depots.size() == arcs.size() &&
                std::ranges::is_sorted(ids),
            "expected a rising id and a depot for each passage");
    Relay relay{node_count, depot_count, {}};
    for (std::size_t index = 0; index < arcs.size(); ++index)
        relay.passages.push_back({ids[index], arcs[index].tail, arcs[index].head, depots[index]});
    return {std::move(relay), seed};
}

} // namespace

void bind_circuits(py::module_ &module) {
    py::class_<Columns>(module, "Columns")
        .def(py::init(
                 [](int node_count, const Nodes &tails, const Nodes &heads, std::vector<int> ids) {
                     require(node_count > 0, "a circuit needs a node");
                     const py::gil_scoped_release released;
                     return Columns(Graph(node_count, edges_of(node_count, tails, heads)),
                                    std::move(ids));
                 }),
             "n"_a, "tails"_a, "heads"_a, "ids"_a);
    py::class_<CircuitCutList>(module, "CircuitCuts")
        .def(py::init(&CircuitCutList::of), "rows"_a, "id_count"_a)
        .def("rhs", &CircuitCutList::rhs)
        .def("take", &CircuitCutList::take, "kept"_a)
        .def("joined", &CircuitCutList::joined, "more"_a)
        .def("rows", &CircuitCutList::rows, "columns"_a, without_gil())
        .def("weighted_sum", &CircuitCutList::weighted_sum, "columns"_a, "weights"_a, without_gil())
        .def("weighted_table", &CircuitCutList::weighted_table, "columns"_a, "weights"_a,
             without_gil());
    bind_circuit_separator(module);
    py::class_<RelaySeparator, CircuitSeparator>(module, "RelaySeparator")
        .def(py::init(&relay_separator), "n"_a, "depot_count"_a, "ids"_a, "tails"_a, "heads"_a,
             "depots"_a, "seed"_a);
    py::class_<VisitSeparator, CircuitSeparator>(module, "VisitSeparator")
        .def(py::init([](bool directed, int depot_count, bool one_ring_each, Reals prize,
                         unsigned seed) {
                 require(0 < depot_count && depot_count <= std::ssize(prize), "expected a depot");
                 require(!directed || depot_count == 1, "directed rings have one depot");
                 return VisitSeparator({directed, depot_count, one_ring_each, std::move(prize)},
                                       seed);
             }),
             "directed"_a, "depot_count"_a, "one_ring_each"_a, "prize"_a, "seed"_a)
        .def("require_prize", &VisitSeparator::require_prize, "needed"_a);
}

} // namespace steinercut::bindings
