#include "arrays.hpp"

#include "steinercut/fleet/rebuilding.hpp"
#include "steinercut/fleet/street_legs.hpp"

namespace steinercut::bindings {

namespace {
/// These may hold infinity.
using Table = py::array_t<double, py::array::c_style | py::array::forcecast>;
using Periods = std::vector<std::tuple<double, double, double>>;
/// The kind of each route, and its jobs.
using RouteList = std::vector<std::pair<int, std::vector<long>>>;

Reals numbers_of(const Table &table) { return {table.data(), table.data() + table.size()}; }

std::vector<Fleet::Period> periods_of(const Periods &given) {
    std::vector<Fleet::Period> periods;
    for (const auto &[earliest, latest, duration] : given)
        periods.push_back({earliest, latest, duration});
    return periods;
}

Fleet::Route route_of(const Fleet &fleet, int kind, const std::vector<long> &jobs) {
    require(0 <= kind && kind < std::ssize(fleet.kinds), "a kind is out of range");
    const Nodes own(jobs.begin(), jobs.end());
    return {kind, DistinctNodes(fleet.job_count(), own).nodes()};
}

RouteList listed(const std::vector<Fleet::Route> &routes) {
    RouteList list;
    for (const auto &[kind, jobs] : routes)
        list.emplace_back(kind, std::vector<long>(jobs.begin(), jobs.end()));
    return list;
}

template <class Cell> py::array_t<double> matrix_by(const LegTable &legs, Cell cell) {
    return matrix_of(legs.size(), [&] {
        Reals cells;
        cells.reserve(std::size_t(legs.size()) * legs.size());
        for (int from = 0; from < legs.size(); ++from)
            for (int to = 0; to < legs.size(); ++to)
                cells.push_back(cell(from, to));
        return cells;
    });
}

void bind_legs(py::module_ &module) {
    py::class_<LegTable>(module, "LegTable")
        .def(py::init([](const Table &costs, const Table &times) {
                 require(costs.ndim() == 2 && costs.shape(0) == costs.shape(1) &&
                             (times.size() == 0 || times.size() == costs.size()),
                         "expected square matrices of one size");
                 return LegTable(costs.shape(0), numbers_of(costs), numbers_of(times));
             }),
             py::arg("costs"), py::arg("times"))
        .def_property_readonly("is_complete", &LegTable::is_complete)
        .def_property_readonly("has_quicker_legs", &LegTable::has_quicker_legs)
        .def("dearest", &LegTable::dearest, without_gil())
        .def("costs",
             [](const LegTable &self) {
                 return matrix_by(self, [&](int from, int to) { return self.cost(from, to); });
             })
        .def(
            "times",
            [](const LegTable &self, bool least) {
                return matrix_by(self, [&](int from, int to) {
                    return (least ? self.quickest(from, to) : self.cheapest(from, to)).time;
                });
            },
            py::arg("least"));

    py::class_<StreetLegs>(module, "StreetLegs")
        .def(py::init([](const Graph &graph, const Reals &cost, const Reals &time, Way way,
                         const Nodes &exits, const Nodes &owners, const Nodes &entries,
                         const Reals &extra_cost, const Reals &extra_time,
                         const Deadline &deadline) {
                 require_per_edge(graph, cost, time.empty() ? cost : time);
                 require_nodes(graph.node_count(), exits);
                 require_nodes(graph.node_count(), entries);
                 require_nodes(static_cast<int>(exits.size()), owners);
                 require(owners.size() == entries.size() && extra_cost.size() == entries.size() &&
                             extra_time.size() == entries.size(),
                         "expected a station, a cost and a time for each entry");
                 std::vector<StreetLegs::Station> stations;
                 for (int exit : exits)
                     stations.push_back({exit, {}});
                 for (std::size_t at = 0; at < entries.size(); ++at)
                     stations[owners[at]].entries.push_back(
                         {entries[at], {extra_cost[at], extra_time[at]}});
                 const py::gil_scoped_release released;
                 return StreetLegs(graph, cost, time, way, std::move(stations), deadline);
             }),
             py::arg("graph"), py::arg("cost"), py::arg("time"), py::arg("way"), py::arg("exits"),
             py::arg("owners"), py::arg("entries"), py::arg("extra_cost"), py::arg("extra_time"),
             py::arg("deadline"))
        .def("measure", &StreetLegs::measure, py::arg("quicker_too"), py::arg("most_labels"),
             py::arg("deadline"), without_gil())
        .def(
            "path",
            [](const StreetLegs &self, int tail, int head, double cost, double time) {
                require_nodes(self.size(), Nodes{tail, head});
                return self.path(tail, head, {cost, time});
            },
            py::arg("tail"), py::arg("head"), py::arg("cost"), py::arg("time"), without_gil());
}

void bind_parts(py::module_ &module) {
    py::class_<Fleet::Job>(module, "FleetJob")
        .def(py::init([](const Nodes &stations, const Periods &windows, double prize,
                         const Reals &delivery, const Reals &pickup) {
                 require(!stations.empty() && !windows.empty(),
                         "a job needs a station and a window");
                 return Fleet::Job{stations, periods_of(windows), prize, delivery, pickup};
             }),
             py::arg("stations"), py::arg("windows"), py::arg("prize"), py::arg("delivery"),
             py::arg("pickup"));
    py::class_<Fleet::Kind>(module, "FleetKind")
        .def(py::init([](int station, int count, const Table &capacity, double leaves,
                         double back_by, double most_cost, double fee, const Periods &breaks,
                         const Flags &may_do) {
                 return Fleet::Kind{station,   count, numbers_of(capacity), leaves, back_by,
                                    most_cost, fee,   periods_of(breaks),   may_do};
             }),
             py::arg("station"), py::arg("count"), py::arg("capacity"), py::arg("leaves"),
             py::arg("back_by"), py::arg("most_cost"), py::arg("fee"), py::arg("breaks"),
             py::arg("may_do"));
}

Fleet fleet_of(const LegTable &legs, const Reals &stays, const std::vector<Fleet::Job> &jobs,
               const std::vector<std::tuple<int, int, Reals>> &given_pairs,
               const std::vector<Fleet::Kind> &kinds) {
    require(!jobs.empty() && !kinds.empty() && std::ssize(stays) == legs.size(),
            "expected jobs, vehicles, and a time for each station");
    const auto require_loads = [&](const auto &...loads) {
        require(((loads.size() == kinds.front().capacity.size()) && ...),
                "the loads differ in length");
    };
    for (const Fleet::Job &job : jobs) {
        require_nodes(legs.size(), job.stations);
        require_loads(job.delivery, job.pickup);
    }
    for (const Fleet::Kind &kind : kinds) {
        require_nodes(legs.size(), Nodes{kind.station});
        require_loads(kind.capacity);
        require(kind.may_do.size() == jobs.size(), "expected a flag for each job");
    }
    std::vector<Fleet::Pair> pairs;
    for (const auto &[first, second, load] : given_pairs) {
        require_nodes(static_cast<int>(jobs.size()), Nodes{first, second});
        require_loads(load);
        pairs.push_back({first, second, load});
    }
    return Fleet(legs, stays, jobs, std::move(pairs), kinds);
}
} // namespace

void bind_fleet(py::module_ &module) {
    bind_legs(module);
    bind_parts(module);
    py::class_<Fleet>(module, "Fleet")
        .def(py::init(&fleet_of), py::arg("legs"), py::arg("stays"), py::arg("jobs"),
             py::arg("pairs"), py::arg("kinds"), py::keep_alive<1, 2>())
        .def(
            "cost",
            [](const Fleet &self, int kind, const std::vector<long> &jobs) {
                const Fleet::Route route = route_of(self, kind, jobs);
                Scheduler scheduler(self);
                return scheduler.has_whole_pairs(route.jobs) ? scheduler.cost(kind, route.jobs)
                                                             : infinity;
            },
            py::arg("kind"), py::arg("jobs"))
        .def(
            "halts",
            [](const Fleet &self, int kind, const std::vector<long> &jobs) {
                Scheduler scheduler(self);
                require(scheduler.cost(kind, route_of(self, kind, jobs).jobs) < infinity,
                        "the route breaks a rule");
                std::vector<std::tuple<int, double, double, int, int>> halts;
                for (const auto &[station, leg, before, after] : scheduler.halts())
                    halts.emplace_back(station, leg.cost, leg.time, before, after);
                return halts;
            },
            py::arg("kind"), py::arg("jobs"));

    py::class_<Rebuilding>(module, "Rebuilding")
        .def(py::init([](const Fleet &fleet, double shortfall, std::uint64_t seed) {
                 const py::gil_scoped_release released;
                 return std::make_unique<Rebuilding>(fleet, shortfall, seed);
             }),
             py::arg("fleet"), py::arg("shortfall"), py::arg("seed"), py::keep_alive<1, 2>())
        .def(
            "start_from",
            [](Rebuilding &self, const RouteList &given, const Deadline &deadline) {
                std::vector<Fleet::Route> routes;
                for (const auto &[kind, jobs] : given)
                    routes.push_back(route_of(self.fleet(), kind, jobs));
                self.start_from(routes, deadline);
            },
            py::arg("routes"), py::arg("deadline"), without_gil())
        .def("run", &Rebuilding::run, py::arg("steps"), py::arg("temperature"), py::arg("deadline"),
             without_gil())
        .def_property_readonly("best_cost", &Rebuilding::best_cost)
        .def("best", [](const Rebuilding &self) { return listed(self.best()); })
        .def("take_good_routes", [](Rebuilding &self) { return listed(self.take_good_routes()); });
}

} // namespace steinercut::bindings
