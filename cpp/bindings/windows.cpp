#include "arrays.hpp"

#include "steinercut/windows/timed_route.hpp"

namespace steinercut::bindings {

void bind_windows(py::module_ &module) {
    py::class_<Timetable>(module, "Timetable")
        .def(py::init([](const Graph &graph, const Reals &cost, const Reals &time, Way way,
                         const Lists &places, const Reals &earliest, const Reals &latest,
                         const Reals &service, std::size_t most_steps, const Deadline &deadline,
                         const Deadline &last_chance) {
                 const std::vector<Nodes> stops = lists_of(places, graph.node_count());
                 require(stops.size() <= Timetable::most_places, "too many stops");
                 for (const Nodes &own : stops)
                     require(own.size() <= Timetable::most_places, "a stop has too many places");
                 require_per_edge(graph, cost, time);
                 require(stops.size() > 1 && earliest.size() == stops.size() &&
                             latest.size() == stops.size() && service.size() == stops.size(),
                         "expected a window for the depot and each of one or more stops");
                 const py::gil_scoped_release released;
                 std::vector<Window> windows;
                 for (std::size_t stop = 0; stop < stops.size(); ++stop)
                     windows.push_back({earliest[stop], latest[stop], service[stop]});
                 return Timetable(graph, cost, time, way, stops, windows, most_steps, deadline,
                                  last_chance);
             }),
             py::arg("graph"), py::arg("cost"), py::arg("time"), py::arg("way"), py::arg("stops"),
             py::arg("earliest"), py::arg("latest"), py::arg("service"), py::arg("most_steps"),
             py::arg("deadline"), py::arg("last_chance"))
        .def_property_readonly("complete", &Timetable::complete)
        .def("dearest_route", &Timetable::dearest_route, without_gil())
        .def("quickest_times",
             [](const Timetable &self) {
                 return matrix_of(self.size(), [&] { return self.quickest_times(); });
             })
        .def(
            "label_routes",
            [](const Timetable &self, const Nodes &order, double cutoff, std::size_t labels,
               bool hurry, const Completions *completions, const Deadline &deadline) {
                require(!completions ||
                            (completions->size() == self.size() && completions->gives_bounds()),
                        "the completions give no bounds for this timetable");
                require_nodes(self.size(), order);
                require(order.empty() || std::ssize(order) + 1 == self.size(),
                        "the order is partial");
                const TimedRoute route =
                    label_routes(self, order, {cutoff, labels, hurry, completions}, deadline);
                return std::tuple(route.order, route.legs, route.cost, route.bound);
            },
            py::arg("order"), py::arg("cutoff"), py::arg("labels"), py::arg("hurry"),
            py::arg("completions"), py::arg("deadline"), without_gil())
        .def("first_prizes", [](const Timetable &self) {
            const StopPrices prices(self);
            Reals prizes{0};
            for (int stop = 1; stop < self.size(); ++stop)
                prizes.push_back(prices.leaving[stop] + prices.entering[stop]);
            return prizes;
        });

    py::class_<Memories>(module, "Memories")
        .def(py::init(&nearest_memories), py::arg("timetable"), py::arg("count"))
        .def(
            "forbid_cycles",
            [](Memories &self, const Nodes &walk, int most) {
                require_nodes(self.size(), walk);
                return self.forbid_cycles(walk, most);
            },
            py::arg("walk"), py::arg("most"));

    py::class_<Completions>(module, "Completions")
        .def(py::init([](const Timetable &timetable, const Memories &memories, const Reals &prizes,
                         double time_tolerance, std::size_t most_labels, const Deadline &deadline,
                         int threads) {
                 require(memories.size() == timetable.size() &&
                             std::ssize(prizes) == timetable.size() && prizes[0] == 0,
                         "expected a list and a prize for each stop, and no prize for the depot");
                 const py::gil_scoped_release released;
                 return Completions(timetable, memories, prizes,
                                    {time_tolerance, {most_labels, threads}}, deadline);
             }),
             py::arg("timetable"), py::arg("memories"), py::arg("prizes"),
             py::arg("time_tolerance"), py::arg("most_labels"), py::arg("deadline"),
             py::arg("threads") = 1)
        .def_property_readonly("is_complete", &Completions::is_complete)
        .def_property_readonly("value", &Completions::value)
        .def_property_readonly("best_walk", &Completions::best_walk);
}

} // namespace steinercut::bindings
