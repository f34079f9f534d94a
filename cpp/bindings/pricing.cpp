#include "arrays.hpp"

#include "steinercut/pricing/balancing.hpp"
#include "steinercut/pricing/pricer.hpp"
#include "steinercut/pricing/rank_one_cuts.hpp"

namespace steinercut::bindings {

namespace {
using MasterRows = std::vector<const MasterRow *>;

WalkColumns columns_of(const Fleet &fleet, const Nodes &kinds, const Reals &costs,
                       const Lists &walks) {
    const std::vector<Nodes> stations = lists_of(walks, fleet.legs.size());
    require(kinds.size() == stations.size() && costs.size() == stations.size(),
            "expected a kind and a cost for each walk");
    require_nodes(static_cast<int>(fleet.kinds.size()), kinds);
    WalkColumns columns;
    for (std::size_t at = 0; at < stations.size(); ++at) {
        const WalkColumns::Column column{kinds[at], costs[at], stations[at]};
        const auto is_job = [&](int station) { return fleet.job_at(station) >= 0; };
        require(stations[at].size() > 2 && std::ranges::all_of(column.of_jobs(), is_job),
                "a walk needs its two ends, with jobs between them");
        columns.add(column);
    }
    return columns;
}

template <class Field> auto for_columns(const WalkColumns &columns, Field field) {
    std::vector<std::remove_cvref_t<decltype(std::invoke(field, columns[0]))>> values;
    for (int at = 0; at < columns.size(); ++at)
        values.push_back(std::invoke(field, columns[at]));
    return values;
}

void bind_columns(py::module_ &module) {
    py::class_<WalkColumns>(module, "WalkColumns")
        .def(py::init())
        .def(py::init(&columns_of), py::arg("fleet"), py::arg("kinds"), py::arg("costs"),
             py::arg("walks"))
        .def("__len__", &WalkColumns::size)
        .def(
            "joined",
            [](WalkColumns self, const WalkColumns &others) {
                self.add(others);
                return self;
            },
            py::arg("others"))
        .def(
            "take",
            [](const WalkColumns &self, const Nodes &positions) {
                require_nodes(self.size(), positions);
                WalkColumns taken;
                for (int at : positions)
                    taken.add(self[at]);
                return taken;
            },
            py::arg("positions"), without_gil())
        .def("kinds",
             [](const WalkColumns &self) { return for_columns(self, &WalkColumns::Column::kind); })
        .def("costs",
             [](const WalkColumns &self) { return for_columns(self, &WalkColumns::Column::cost); })
        .def("walks", [](const WalkColumns &self) {
            Lists walks{{0}, {}};
            for (int at = 0; at < self.size(); ++at) {
                const auto stations = self[at].stations;
                walks.second.insert(walks.second.end(), stations.begin(), stations.end());
                walks.first.push_back(static_cast<int>(walks.second.size()));
            }
            return walks;
        });
}

void bind_master_rows(py::module_ &module) {
    py::class_<MasterRow>(module, "MasterRow");
    py::class_<LegRow, MasterRow>(module, "LegRow")
        .def(py::init<Nodes, Nodes, const LegRow::Weights &, int>(), py::arg("tail_class"),
             py::arg("head_class"), py::arg("weights"), py::arg("kind"));
    py::class_<RankOneRow, MasterRow>(module, "RankOneRow")
        .def_readonly("jobs", &RankOneRow::jobs)
        .def_readonly("shares", &RankOneRow::shares)
        .def_readonly("denominator", &RankOneRow::denominator)
        .def("unforgetting",
             [](RankOneRow self) {
                 self.never_forgets = true;
                 self.links.clear();
                 return self;
             })
        .def_property_readonly("limit", &RankOneRow::limit);
    module.def(
        "master_coefficients",
        [](const Fleet &fleet, const WalkColumns &columns, const MasterRows &rows, bool with_jobs) {
            Coefficients found = coefficients_of(fleet, columns, rows, with_jobs);
            return std::tuple(std::move(found.starts), std::move(found.positions),
                              std::move(found.values));
        },
        py::arg("fleet"), py::arg("columns"), py::arg("rows"), py::arg("with_jobs"), without_gil());

    module.def(
        "balance_rows",
        [](const Nodes &starts, const Nodes &rows, const Reals &values, const Reals &costs,
           const Reals &sides, int equality_count, const Reals &duals, double softness, int passes,
           const Deadline &deadline) {
            require(starts.size() == costs.size() + 1 && rows.size() == values.size() &&
                        duals.size() == sides.size() && softness > 0,
                    "the arrays do not fit together");
            require_nodes(static_cast<int>(rows.size()) + 1, starts);
            require_nodes(static_cast<int>(sides.size()), rows);
            Balance balance = balance_rows({starts, rows, values}, costs, sides, equality_count,
                                           duals, softness, passes, deadline);
            return std::pair(std::move(balance.duals), std::move(balance.values));
        },
        py::arg("starts"), py::arg("rows"), py::arg("values"), py::arg("costs"), py::arg("sides"),
        py::arg("equality_count"), py::arg("duals"), py::arg("softness"), py::arg("passes"),
        py::arg("deadline"), without_gil());

    py::enum_<CutMemory>(module, "CutMemory")
        .value("legs", CutMemory::legs)
        .value("jobs", CutMemory::jobs)
        .value("everything", CutMemory::everything);
    module.def(
        "rank_one_cuts",
        [](const Fleet &fleet, const WalkColumns &columns, const Reals &values,
           const std::vector<const RankOneRow *> &known, int most_cuts, int most_per_job,
           CutMemory memory, double least_violation, unsigned seed, const Deadline &deadline) {
            require(std::ssize(values) == columns.size(), "expected a value for each column");
            return rank_one_cuts(fleet, columns, values, known,
                                 {most_cuts, most_per_job, memory, least_violation, seed},
                                 deadline);
        },
        py::arg("fleet"), py::arg("columns"), py::arg("values"), py::arg("known"),
        py::arg("most_cuts"), py::arg("most_per_job"), py::arg("memory"),
        py::arg("least_violation"), py::arg("seed"), py::arg("deadline"), without_gil());
    module.attr("MOST_RANK_ONE_CUTS") = Prices::most_cuts;
}

void bind_pricer(py::module_ &module) {
    py::class_<Prices>(module, "Prices")
        .def(py::init([](const Fleet &fleet, const MasterRows &rows, const Reals &duals) {
                 const py::gil_scoped_release released;
                 return std::make_unique<Prices>(fleet, rows, duals);
             }),
             py::arg("fleet"), py::arg("rows"), py::arg("duals"), py::keep_alive<1, 2>())
        .def(
            "reduced_costs",
            [](const Prices &self, const WalkColumns &columns) {
                return for_columns(columns, [&](auto column) { return self.reduced_cost(column); });
            },
            py::arg("columns"), without_gil());

    py::class_<Pricer::Priced>(module, "Priced")
        .def_readonly("columns", &Pricer::Priced::columns)
        .def_readonly("least", &Pricer::Priced::least)
        .def_readonly("work", &Pricer::Priced::work)
        .def_readonly("is_finished", &Pricer::Priced::is_finished);
    py::class_<Pricer::Narrowed>(module, "Narrowed")
        .def_readonly("routes", &Pricer::Narrowed::routes)
        .def_readonly("work", &Pricer::Narrowed::work)
        .def_readonly("is_finished", &Pricer::Narrowed::is_finished);
    // A copy does not keep the fleet alive, so its owner must.
    py::class_<Pricer>(module, "Pricer")
        .def(py::init([](const Fleet &fleet, int neighbours, const Deadline &deadline) {
                 const py::gil_scoped_release released;
                 return Pricer(fleet, neighbours, deadline);
             }),
             py::arg("fleet"), py::arg("neighbours"), py::arg("deadline"), py::keep_alive<1, 2>())
        .def("copy", [](const Pricer &self) { return self; })
        .def(
            "price",
            [](Pricer &self, const Prices &prices, int most_arcs, int batch_size, int level_count,
               int most_columns, double most_work, const Deadline &deadline) {
                require(std::min({most_arcs, batch_size, level_count, most_columns}) > 0,
                        "the limits must be positive");
                return self.price(prices,
                                  {most_arcs, batch_size, level_count, most_columns, most_work},
                                  deadline);
            },
            py::arg("prices"), py::arg("most_arcs"), py::arg("batch_size"), py::arg("level_count"),
            py::arg("most_columns"), py::arg("most_work"), py::arg("deadline"), without_gil())
        .def("narrow", &Pricer::narrow, py::arg("prices"), py::arg("gap"), py::arg("signatures"),
             py::arg("most_routes"), py::arg("most_work"), py::arg("deadline"), without_gil())
        .def("all_routes", &Pricer::all_routes, py::arg("most_routes"), py::arg("most_work"),
             py::arg("deadline"), without_gil())
        .def("forbid_cycles", &Pricer::forbid_cycles, py::arg("columns"), py::arg("most"),
             without_gil())
        .def("keep_resources", &Pricer::keep_resources, py::arg("columns"), py::arg("share"))
        .def("keep_pairs", &Pricer::keep_pairs, py::arg("columns"), py::arg("most"))
        .def("keep_all_pairs", &Pricer::keep_all_pairs)
        .def("allows", &Pricer::allows, py::arg("columns"), without_gil())
        .def_property_readonly("nests_pairs", &Pricer::nests_pairs)
        .def_property_readonly("arc_count", &Pricer::arc_count);
}
} // namespace

void bind_pricing(py::module_ &module) {
    bind_columns(module);
    bind_master_rows(module);
    bind_pricer(module);
}

} // namespace steinercut::bindings
