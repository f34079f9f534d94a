#include "arrays.hpp"

#include "steinercut/ordered/design_cuts.hpp"
#include "steinercut/ordered/design_search.hpp"
#include "steinercut/ordered/design_separator.hpp"
#include "steinercut/ordered/rerouting.hpp"

namespace steinercut::bindings {

namespace {

void require_per_section_edge(const Sections &sections, const Reals &values) {
    require(std::ssize(values) == std::ptrdiff_t{sections.count()} * sections.graph().edge_count(),
            "expected one value per section and edge");
}

} // namespace

void bind_ordered(py::module_ &module) {
    py::class_<Sections>(module, "Sections")
        .def(py::init<Graph, std::vector<Nodes>>(), py::arg("graph"), py::arg("tours"))
        .def_readonly_static("most_small_nodes", &most_mask_nodes)
        .def(
            "section_cuts",
            [](const Sections &self, const Reals &point, const Deadline &deadline) {
                require_per_section_edge(self, point);
                return to_arrays(self.section_cuts(point, deadline));
            },
            py::arg("point"), py::arg("deadline"), without_gil())
        .def(
            "lightest_sets",
            [](const Sections &self, const Reals &lengths) {
                require_per_section_edge(self, lengths);
                return self.lightest_sets(lengths);
            },
            py::arg("lengths"), without_gil())
        .def(
            "design_cuts",
            [](const Sections &self, const Reals &design, Effort effort, int limit, unsigned seed,
               const Deadline &deadline) {
                require_per_edge(self.graph(), design);
                return to_arrays(separate_design(self, design, effort, limit, seed, deadline));
            },
            py::arg("design"), py::arg("effort"), py::arg("limit"), py::arg("seed"),
            py::arg("deadline"), without_gil())
        .def(
            "paths_in",
            [](const Sections &self, const Reals &design, const Deadline &deadline) {
                require_per_edge(self.graph(), design);
                return paths_in(self, design, deadline);
            },
            py::arg("design"), py::arg("deadline"), without_gil())
        .def(
            "route",
            [](const Sections &self, const Reals &length, unsigned seed, const Deadline &deadline) {
                require_per_edge(self.graph(), length);
                return route_tours(self, length, seed, deadline);
            },
            py::arg("length"), py::arg("seed"), py::arg("deadline"), without_gil())
        .def(
            "improve",
            [](const Sections &self, const Reals &cost, const SectionPaths &paths, Annealing plan,
               const Deadline &deadline) {
                require_per_edge(self.graph(), cost);
                require(self.count() > 0 && std::ssize(paths) == self.count(),
                        "expected a path per section");
                for (const auto &path : paths) {
                    require(!path.empty(), "a path is empty");
                    require_nodes(self.graph().edge_count(), path);
                }
                if (self.graph().node_count() <= most_mask_nodes)
                    return improve_design(self, cost, paths, plan, deadline);
                return improve_tours(self, cost, paths, plan, deadline);
            },
            py::arg("cost"), py::arg("paths"), py::arg("plan"), py::arg("deadline"), without_gil());

    py::class_<DesignRound>(module, "DesignRound")
        .def(py::init<std::optional<int>, int, int, int, int, double>(), py::arg("work"),
             py::arg("enough"), py::arg("most_stored"), py::arg("most_new"), py::arg("pairs"),
             py::arg("least_depth"));
    py::class_<DesignSeparator>(module, "DesignSeparator")
        .def(py::init<const Sections &>(), py::arg("sections"), py::keep_alive<1, 2>())
        .def(
            "separate",
            [](DesignSeparator &self, const Reals &design, const std::vector<int> &lifted,
               const DesignRound &plan, unsigned seed, const Deadline &deadline) {
                require_per_edge(self.graph(), design);
                require_nodes(self.graph().edge_count(), lifted);
                require(plan.least_depth > 0 && plan.most_stored >= 0,
                        "the round's figures are out of range");
                return to_arrays(self.separate(design, lifted, plan, seed, deadline));
            },
            py::arg("design"), py::arg("lifted"), py::arg("plan"), py::arg("seed"),
            py::arg("deadline"), without_gil());
}

} // namespace steinercut::bindings
