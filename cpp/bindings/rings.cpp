#include "arrays.hpp"

#include "steinercut/heuristics/depot_search.hpp"
#include "steinercut/heuristics/prize_evolution.hpp"
#include "steinercut/heuristics/prize_search.hpp"
#include "steinercut/heuristics/ring_star_search.hpp"
#include "steinercut/pricing/loaded_ring.hpp"
#include "steinercut/rings/limit_cuts.hpp"
#include "steinercut/rings/matchings.hpp"
#include "steinercut/rings/paths.hpp"
#include "steinercut/rings/ring_separator.hpp"
#include "steinercut/rings/subtours.hpp"

namespace steinercut::bindings {

namespace {

template <class Separate>
void bind_family(py::module_ &module, const char *name, Separate separate) {
    module.def(
        name,
        [separate](const RingModel &model, const Reals &values, std::optional<double> threshold,
                   double tolerance, int limit) {
            require(std::ssize(values) == model.column_count(), "expected one value per column");
            return most_violated(separate(RingPoint(model, values, tolerance, false), threshold),
                                 limit);
        },
        py::arg("model"), py::arg("point"), py::arg("threshold"), py::arg("tolerance"),
        py::arg("limit"), without_gil());
}

void bind_cuts(py::module_ &module) {
    py::class_<RingModel>(module, "RingModel")
        .def(py::init([](const Graph &graph, const Flags &depot, const Nodes &customers,
                         const Nodes &hosts) {
                 require_per_node(graph, depot);
                 return RingModel(graph, depot, edges_of(graph.node_count(), customers, hosts));
             }),
             py::arg("graph"), py::arg("depot"), py::arg("customers"), py::arg("hosts"));
    bind_family(module, "pair_cuts", [](const RingPoint &p, auto) { return pair_cuts(p); });
    bind_family(module, "subtour_cuts",
                [](const RingPoint &p, auto) { return subtour_cuts(p, p.model.node_count()); });
    bind_family(module, "path_elimination_cuts",
                [](const RingPoint &p, auto) { return path_elimination_cuts(p); });
    bind_family(module, "odd_hole_cuts", [](const RingPoint &p, auto) { return odd_hole_cuts(p); });
    bind_family(module, "two_matching_cuts", two_matching_cuts);

    py::class_<LimitSeparator::Knapsack>(module, "Knapsack")
        .def(py::init<std::vector<int>, Reals, double>(), py::arg("columns"), py::arg("weights"),
             py::arg("limit"));
    py::class_<LimitSeparator>(module, "LimitSeparator")
        .def(py::init<const Distances &, std::vector<int>, double,
                      std::vector<LimitSeparator::Knapsack>>(),
             py::arg("distances"), py::arg("on_ring"), py::arg("budget"), py::arg("knapsacks"),
             py::keep_alive<1, 2>())
        .def(
            "separate",
            [](const LimitSeparator &self, const Reals &point) {
                return to_arrays(self.separate(point));
            },
            py::arg("point"), without_gil());

    module.attr("MOST_LABELLED_STOPS") = LoadedRing::most_stops;
    module.def(
        "label_loads",
        [](const Distances &distances, const Reals &prize, const Reals &demand,
           double travel_weight, double capacity, double cutoff, double most_steps,
           const Deadline &deadline) {
            require(!distances.matrix().empty() && distances.size() <= LoadedRing::most_stops,
                    "expected a full matrix of few stops");
            require(std::ssize(prize) == distances.size() && demand.size() == prize.size(),
                    "expected a prize and a demand for each stop");
            const LoadedRing task{distances, prize, demand, travel_weight, capacity};
            const auto [ring, bound] = label_loads(task, cutoff, most_steps, deadline);
            return std::pair(ring, bound);
        },
        py::arg("distances"), py::arg("prize"), py::arg("demand"), py::arg("travel_weight"),
        py::arg("capacity"), py::arg("cutoff"), py::arg("most_steps"), py::arg("deadline"),
        without_gil());

    py::class_<RingSeparator>(module, "RingSeparator")
        .def(py::init([](const RingModel &model, const Flags &return_trips, bool as_published,
                         int shrinkings, bool odd_holes, const Distances *assignment, bool payments,
                         int threads) {
                 require(assignment || !payments, "payments need their costs");
                 require(!assignment || assignment->size() == model.node_count(), "sizes differ");
                 require_per_edge(model.graph(), return_trips);
                 return RingSeparator(
                     model, return_trips,
                     {as_published, shrinkings, odd_holes, assignment, payments, threads});
             }),
             py::arg("model"), py::arg("return_trips"), py::arg("as_published"),
             py::arg("shrinkings"), py::arg("odd_holes"), py::arg("assignment"),
             py::arg("payments"), py::arg("threads") = 1, py::keep_alive<1, 7>())
        .def(
            "separate",
            [](const RingSeparator &self, const Reals &point, Effort effort, int limit,
               unsigned seed, const Deadline &deadline) {
                require(std::ssize(point) == self.column_count(), "expected one value per column");
                return to_arrays(self.separate(point, effort, limit, seed, deadline));
            },
            py::arg("point"), py::arg("effort"), py::arg("limit"), py::arg("seed"),
            py::arg("deadline"), without_gil());
}

void bind_searches(py::module_ &module) {
    py::class_<Annealing>(module, "Annealing")
        .def(py::init<long, double, unsigned>(), py::arg("steps"), py::arg("heat"),
             py::arg("seed"));
    module.def(
        "improve_ring_star",
        [](const Distances &ring_cost, const Distances &assignment, const std::vector<Nodes> &rings,
           Annealing plan, const Deadline &deadline) {
            require(ring_cost.size() == assignment.size() && !rings.empty(), "sizes differ");
            return improve_ring_star(ring_cost, assignment, rings, plan, deadline);
        },
        py::arg("ring"), py::arg("assignment"), py::arg("rings"), py::arg("plan"),
        py::arg("deadline"), without_gil());
    module.def(
        "improve_depot_routes",
        [](const Distances &distances, const std::vector<Nodes> &rings, const Reals &fee,
           int most_open, Annealing plan, const Deadline &deadline) {
            require(fee.size() == rings.size() && !rings.empty(), "expected one fee per ring");
            return improve_depot_routes(distances, rings, fee, most_open, plan, deadline);
        },
        py::arg("distances"), py::arg("rings"), py::arg("fee"), py::arg("most_open"),
        py::arg("plan"), py::arg("deadline"), without_gil());
    py::class_<PrizeProblem>(module, "PrizeProblem")
        .def(py::init([](Reals prize, Reals demand, double budget, double capacity,
                         double travel_weight) {
                 return PrizeProblem{std::move(prize), std::move(demand), budget, capacity,
                                     travel_weight};
             }),
             py::arg("prize"), py::arg("demand"), py::arg("budget"), py::arg("capacity"),
             py::arg("travel_weight"));
    module.def("improve_prize_ring", improve_prize_ring, py::arg("distances"), py::arg("problem"),
               py::arg("ring"), py::arg("plan"), py::arg("deadline"), without_gil());
    module.def(
        "evolve_prize_ring",
        [](const Distances &distances, const PrizeProblem &problem, const Reals &chance,
           int population, unsigned seed, const Deadline &deadline) {
            return evolve_prize_ring(distances, problem, chance, population, seed, deadline);
        },
        py::arg("distances"), py::arg("problem"), py::arg("chance"), py::arg("population"),
        py::arg("seed"), py::arg("deadline"), without_gil());
}

} // namespace

void bind_rings(py::module_ &module) {
    bind_cuts(module);
    bind_searches(module);
}

} // namespace steinercut::bindings
