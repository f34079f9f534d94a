#pragma once

#include "steinercut/graph/checked.hpp"
#include "steinercut/separators/round.hpp"

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

// Vectors cross the border as copies of NumPy arrays, so the core can run without the GIL.
namespace pybind11::detail {

template <class Item, class Stored = Item> struct array_vector_caster {
    PYBIND11_TYPE_CASTER(std::vector<Item>, const_name("numpy.ndarray"));

    bool load(handle source, bool) {
        const auto items = array_t<Stored, array::c_style | array::forcecast>::ensure(source);
        if (!items || items.ndim() != 1)
            throw std::invalid_argument("expected a one-dimensional array of numbers");
        value.assign(items.data(), items.data() + items.size());
        if constexpr (std::is_floating_point_v<Item>)
            if (!std::ranges::all_of(value, [](Item item) { return std::isfinite(item); }))
                throw std::invalid_argument("an array holds NaN or infinity");
        return true;
    }

    static handle cast(const std::vector<Item> &items, return_value_policy, handle) {
        array_t<Stored> copy(static_cast<ssize_t>(items.size()));
        std::ranges::copy(items, copy.mutable_data());
        return copy.release();
    }
};

template <> struct type_caster<std::vector<int>> : array_vector_caster<int> {};
template <> struct type_caster<std::vector<double>> : array_vector_caster<double> {};
template <> struct type_caster<steinercut::Flags> : array_vector_caster<std::uint8_t, bool> {};

} // namespace pybind11::detail

namespace steinercut::bindings {

namespace py = pybind11;
using Reals = std::vector<double>;
using without_gil = py::call_guard<py::gil_scoped_release>;

inline void require_nodes(int node_count, std::span<const int> nodes) {
    require(std::ranges::all_of(nodes, [&](int node) { return 0 <= node && node < node_count; }),
            "a node is out of range");
}

inline std::vector<Edge> edges_of(int node_count, const Nodes &tails, const Nodes &heads) {
    require(tails.size() == heads.size(), "tails and heads differ in length");
    require_nodes(node_count, tails);
    require_nodes(node_count, heads);
    std::vector<Edge> edges;
    for (std::size_t index = 0; index < tails.size(); ++index)
        edges.push_back({tails[index], heads[index]});
    return edges;
}

/// Where each of some lists starts, and their items end to end.
using Lists = std::pair<std::vector<int>, std::vector<int>>;

/// Requires that no list is empty, and that all items are below `size`.
inline std::vector<Nodes> lists_of(const Lists &lists, int size) {
    const auto &[starts, items] = lists;
    require(!starts.empty(), "the lists are not in CSR form");
    require_nodes(static_cast<int>(items.size()) + 1, starts);
    require_nodes(size, items);
    std::vector<Nodes> apart;
    for (std::size_t list = 0; list + 1 < starts.size(); ++list) {
        require(starts[list] < starts[list + 1], "a list is empty");
        apart.emplace_back(items.begin() + starts[list], items.begin() + starts[list + 1]);
    }
    return apart;
}

/// Runs `make` without the GIL, and returns its numbers as a square matrix.
template <class Make> py::array_t<double> matrix_of(std::size_t size, Make make) {
    auto numbers = std::make_unique<Reals>();
    {
        const py::gil_scoped_release released;
        *numbers = make();
    }
    const py::capsule owner(numbers.get(), [](void *held) { delete static_cast<Reals *>(held); });
    return py::array_t<double>({size, size}, numbers.release()->data(), owner);
}

/// One field of each item.
template <class Items, class Field> auto column_of(const Items &items, Field field) {
    std::vector<std::remove_cvref_t<decltype(std::invoke(field, *items.begin()))>> column;
    for (const auto &item : items)
        column.push_back(std::invoke(field, item));
    return column;
}

/// Row starts, columns, coefficients and right sides.
using Csr = std::tuple<std::vector<int>, std::vector<int>, Reals, Reals>;

inline Csr to_csr(const Cuts &cuts) {
    Csr csr{{0}, {}, {}, {}};
    auto &[starts, columns, coefficients, rhs] = csr;
    for (const Cut &cut : cuts) {
        for (const Term &term : cut.terms) {
            columns.push_back(term.column);
            coefficients.push_back(term.coefficient);
        }
        starts.push_back(static_cast<int>(columns.size()));
        rhs.push_back(cut.rhs);
    }
    return csr;
}

inline Cuts from_csr(const Csr &csr, int column_count) {
    const auto &[starts, columns, coefficients, rhs] = csr;
    require(starts.size() == rhs.size() + 1 && columns.size() == coefficients.size(),
            "the rows are not in CSR form");
    require_nodes(column_count, columns);
    require_nodes(static_cast<int>(columns.size()) + 1, starts);
    Cuts cuts(rhs.size());
    for (std::size_t row = 0; row < rhs.size(); ++row) {
        cuts[row].rhs = rhs[row];
        for (int entry = starts[row]; entry < starts[row + 1]; ++entry)
            cuts[row].terms.push_back({columns[entry], coefficients[entry]});
    }
    return cuts;
}

/// The rows, their violations, and their node sets.
using Found = std::tuple<Csr, Reals, std::vector<Nodes>>;

inline Found most_violated(Cuts all, int limit) {
    Cuts cuts = best_cuts(std::move(all), Ranking::violation, limit);
    for (Cut &cut : cuts)
        std::ranges::sort(cut.nodes);
    return {to_csr(cuts), column_of(cuts, &Cut::violation), column_of(cuts, &Cut::nodes)};
}

/// The rows, the family of each, and the seconds spent on each family.
using RoundArrays = std::tuple<Csr, std::vector<int>, Reals>;

inline RoundArrays to_arrays(const Round &round) {
    return {to_csr(round.cuts), column_of(round.cuts, &Cut::family),
            Reals(round.seconds.begin(), round.seconds.end())};
}

void bind_graphs(py::module_ &module);
void bind_separators(py::module_ &module);
void bind_reductions(py::module_ &module);
void bind_dynamic_program(py::module_ &module);
void bind_cycles(py::module_ &module);
void bind_circuits(py::module_ &module);
void bind_covering(py::module_ &module);
void bind_rings(py::module_ &module);
void bind_ordered(py::module_ &module);
void bind_windows(py::module_ &module);
void bind_fleet(py::module_ &module);
void bind_pricing(py::module_ &module);
void bind_tours(py::module_ &module);

} // namespace steinercut::bindings
