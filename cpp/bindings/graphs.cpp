#include "arrays.hpp"

#include "steinercut/deadline.hpp"
#include "steinercut/flow/gomory_hu.hpp"
#include "steinercut/flow/max_flow.hpp"
#include "steinercut/graph/checked.hpp"
#include "steinercut/graph/core_network.hpp"
#include "steinercut/graph/dijkstra.hpp"
#include "steinercut/graph/partition.hpp"
#include "steinercut/graph/strong_components.hpp"
#include "steinercut/graph/tracer.hpp"

#include <mutex>
#include <optional>

namespace steinercut::bindings {

namespace {

/// A flow workspace that threads take turns to use.
class SharedFlow {
  public:
    using Sides = std::optional<std::pair<Nodes, Nodes>>;

    SharedFlow(const Graph &graph, Values capacity, bool directed)
        : flow_(graph, capacity, directed) {}

    std::pair<double, Sides> solve(const Nodes &sources, const Nodes &sinks, double threshold) {
        require_nodes(flow_.node_count(), sources);
        require_nodes(flow_.node_count(), sinks);
        const std::lock_guard lock(mutex_);
        for (int node : std::exchange(sinks_, sinks))
            flow_.set_role(node, MaxFlow::Role::inner);
        for (int node : sinks)
            flow_.set_role(node, MaxFlow::Role::sink);
        for (int node : sources)
            require(flow_.role(node) == MaxFlow::Role::inner, "a node is both source and sink");
        const double value = flow_.solve(sources, threshold);
        if (value < threshold)
            return {value, std::pair(flow_.source_side(), flow_.sink_side())};
        return {value, std::nullopt};
    }

  private:
    MaxFlow flow_;
    Nodes sinks_;
    std::mutex mutex_;
};

Reals distances_from_any(const Graph &graph, const Reals &cost, const Nodes &sources, Way way) {
    require_per_edge(graph, cost);
    require_nodes(graph.node_count(), sources);
    Dijkstra search(graph.node_count());
    search.start(sources);
    Reals distance(graph.node_count(), infinity);
    const auto record = [&](int node) {
        distance[node] = search.distance(node);
        return false;
    };
    search.run(graph, cost, record, way);
    return distance;
}

} // namespace

void bind_graphs(py::module_ &module) {
    py::register_exception<OutOfTime>(module, "OutOfTime");
    py::class_<Deadline>(module, "Deadline")
        .def(py::init<double>(), py::arg("seconds"))
        .def("elapsed", &Deadline::elapsed)
        .def("remaining", &Deadline::remaining)
        .def("expired", &Deadline::expired)
        .def("cancel", &Deadline::cancel)
        .def("extended", &Deadline::extended, py::arg("seconds"));

    py::enum_<Way>(module, "Way")
        .value("either", Way::either)
        .value("forwards", Way::forwards)
        .value("backwards", Way::backwards);

    py::class_<Graph>(module, "Graph")
        .def(py::init([](int node_count, const Nodes &tails, const Nodes &heads) {
                 const py::gil_scoped_release released;
                 return Graph(node_count, edges_of(node_count, tails, heads));
             }),
             py::arg("n"), py::arg("tails"), py::arg("heads"))
        .def_property_readonly("node_count", &Graph::node_count)
        .def_property_readonly("edge_count", &Graph::edge_count)
        .def_property_readonly("tails",
                               [](const Graph &g) { return column_of(g.edges(), &Edge::tail); })
        .def_property_readonly("heads",
                               [](const Graph &g) { return column_of(g.edges(), &Edge::head); });

    py::class_<LooplessGraph, Graph>(module, "LooplessGraph")
        .def(py::init<Graph>(), py::arg("graph"));

    py::class_<SharedFlow>(module, "MaxFlow")
        .def(py::init([](const Graph &graph, const Reals &capacity, bool directed) {
                 require_per_edge(graph, capacity);
                 const py::gil_scoped_release released;
                 return std::make_unique<SharedFlow>(graph, capacity, directed);
             }),
             py::arg("graph"), py::arg("capacity"), py::arg("directed"))
        .def("solve", &SharedFlow::solve, py::arg("sources"), py::arg("sinks"),
             py::arg("threshold"), without_gil());

    module.def(
        "gomory_hu",
        [](const Graph &graph, const Reals &capacity) {
            require_per_edge(graph, capacity);
            const CutForest forest = gomory_hu(graph, capacity);
            return std::tuple(forest.parent, forest.weight, forest.preorder, forest.position,
                              forest.size);
        },
        py::arg("graph"), py::arg("capacity"), without_gil());
    module.def(
        "components",
        [](const Graph &graph, const Reals &value, double threshold) {
            require_per_edge(graph, value);
            return components_above(graph, value, threshold).label;
        },
        py::arg("graph"), py::arg("value"), py::arg("threshold"), without_gil());
    module.def("strong_components", &strong_components, py::arg("graph"), without_gil());
    module.def(
        "distances_from",
        [](const Graph &graph, const Reals &cost, int source, Way way) {
            return distances_from_any(graph, cost, {source}, way);
        },
        py::arg("graph"), py::arg("cost"), py::arg("source"), py::arg("way") = Way::either,
        without_gil());
    module.def("distances_from_any", &distances_from_any, py::arg("graph"), py::arg("cost"),
               py::arg("sources"), py::arg("way"), without_gil());
    module.def(
        "core_network",
        [](const Graph &graph, const Reals &cost, Way way, const Nodes &kept,
           const Deadline &deadline) {
            require_per_edge(graph, cost);
            require_nodes(graph.node_count(), kept);
            const CoreNetwork core(graph, cost, way, flags_of(graph.node_count(), kept), deadline);
            const Nodes numbers = column_of(kept, [&](int node) { return core.number(node); });
            return std::tuple(core.graph(), core.lengths(), numbers);
        },
        py::arg("graph"), py::arg("cost"), py::arg("way"), py::arg("kept"), py::arg("deadline"),
        without_gil());
    module.def(
        "euler_walk",
        [](const Graph &graph, const std::vector<int> &times, int start) {
            require_per_edge(graph, times);
            require_nodes(graph.node_count(), {&start, 1});
            return euler_walk(graph, times, start).nodes;
        },
        py::arg("graph"), py::arg("times"), py::arg("start"), without_gil());

    py::class_<Tracer>(module, "Tracer")
        .def(py::init([](const Graph &graph, const Reals &cost, Way way, const Nodes &owner) {
                 require_per_edge(graph, cost);
                 require_per_node(graph, owner);
                 return Tracer(graph, cost, way, owner);
             }),
             py::arg("graph"), py::arg("cost"), py::arg("way"), py::arg("owner"))
        .def(
            "choose_places",
            [](const Tracer &self, const Lists &stops, int route, const Deadline &deadline) {
                const std::vector<Nodes> places = lists_of(stops, self.node_count());
                require(!places.empty(), "expected one or more stops");
                const Places best = self.choose_places(places, route, deadline);
                return std::pair(best.nodes, best.length);
            },
            py::arg("stops"), py::arg("route"), py::arg("deadline"), without_gil())
        .def(
            "join",
            [](const Tracer &self, const Nodes &nodes, int route) {
                require_nodes(self.node_count(), nodes);
                return self.join(nodes, route).edges;
            },
            py::arg("nodes"), py::arg("route"), without_gil());
}

} // namespace steinercut::bindings
