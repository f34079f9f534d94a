#include "arrays.hpp"

#include "steinercut/windows/labelling.hpp"

namespace steinercut::bindings {

void bind_windows(py::module_ &module) {
    py::class_<Timetable>(module, "Timetable")
        .def(py::init([](const Graph &graph, const Reals &cost, const Reals &time, Way way,
                         const Nodes &stops, const Reals &earliest, const Reals &latest,
                         const Reals &service, std::size_t most_steps, const Deadline &deadline,
                         const Deadline &last_chance) {
                 require_nodes(graph.node_count(), stops);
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
        .def(
            "label_routes",
            [](const Timetable &self, const Nodes &order, double cutoff, std::size_t labels,
               bool hurry, const Deadline &deadline) {
                require_nodes(self.size(), order);
                require(order.empty() || std::ssize(order) + 1 == self.size(),
                        "the order is partial");
                const TimedRoute route =
                    label_routes(self, order, {cutoff, labels, hurry}, deadline);
                return std::tuple(route.order, route.legs, route.cost, route.bound);
            },
            py::arg("order"), py::arg("cutoff"), py::arg("labels"), py::arg("hurry"),
            py::arg("deadline"), without_gil());
}

} // namespace steinercut::bindings
