#include "steinercut.h"

#include "steinercut/graph/checked.hpp"
#include "steinercut/separators/capacity_cuts.hpp"
#include "steinercut/separators/comb_cuts.hpp"
#include "steinercut/separators/connectivity.hpp"
#include "steinercut/separators/directed_cuts.hpp"
#include "steinercut/separators/odd_cuts.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>

using namespace steinercut;

struct steinercut_graph {
    Graph graph;
};

namespace {

constexpr int comb_shrinkings = 10;

thread_local char last_error[200] = "";

/// Owns the arrays that the caller sees.
struct OwnedCuts : steinercut_cuts {
    explicit OwnedCuts(const Cuts &cuts) {
        for (const Cut &cut : cuts) {
            for (const Term &term : cut.terms) {
                own_indices.push_back(term.column);
                own_coefficients.push_back(term.coefficient);
            }
            own_starts.push_back(static_cast<int>(own_indices.size()));
            own_rhs.push_back(cut.rhs);
            own_violations.push_back(cut.violation);
        }
        count = static_cast<int>(cuts.size());
        starts = own_starts.data();
        indices = own_indices.data();
        coefficients = own_coefficients.data();
        rhs = own_rhs.data();
        violations = own_violations.data();
    }

    std::vector<int> own_starts{0}, own_indices;
    std::vector<double> own_coefficients, own_rhs, own_violations;
};

/// No exception may reach C.
template <class Make> auto or_null(Make make) -> decltype(make()) {
    try {
        return make();
    } catch (const std::exception &error) {
        std::snprintf(last_error, sizeof last_error, "%s", error.what());
        return nullptr;
    }
}

template <class Item> std::span<const Item> array_of(const Item *items, int count) {
    require(count >= 0 && (items || !count), "an array is missing, or its length is negative");
    return {items, static_cast<std::size_t>(count)};
}

/// An LP's noise below zero counts as zero.
std::vector<double> amounts_of(const double *items, int count) {
    std::vector<double> amounts;
    for (double amount : array_of(items, count)) {
        require(std::isfinite(amount) && amount >= -tolerances::lp_noise,
                "a value is negative, infinite or NaN");
        amounts.push_back(std::max(amount, 0.0));
    }
    return amounts;
}

template <class Separate>
steinercut_cuts *separated(const steinercut_graph *given, const double *values, int value_count,
                           double tolerance, int max_cuts, Separate separate) {
    return or_null([&]() -> steinercut_cuts * {
        require(given, "the graph is missing");
        require(tolerance >= 0 && max_cuts >= 0, "the tolerance or max_cuts is negative");
        Cuts found = separate(given->graph, amounts_of(values, value_count));
        return new OwnedCuts(best_cuts(std::move(found), Ranking::violation, max_cuts));
    });
}

} // namespace

const char *steinercut_error(void) { return last_error; }

steinercut_graph *steinercut_graph_new(int node_count, const int *tails, const int *heads,
                                       int edge_count) {
    return or_null([&] {
        const auto ends = array_of(heads, edge_count);
        std::vector<Edge> edges;
        for (int tail : array_of(tails, edge_count))
            edges.push_back({tail, ends[edges.size()]});
        require(0 <= node_count && node_count < std::numeric_limits<int>::max(),
                "the number of nodes is out of range");
        return new steinercut_graph{Graph(node_count, std::move(edges))};
    });
}

void steinercut_graph_free(steinercut_graph *graph) { delete graph; }

void steinercut_cuts_free(steinercut_cuts *cuts) { delete static_cast<OwnedCuts *>(cuts); }

steinercut_cuts *steinercut_connectivity_cuts(const steinercut_graph *graph, const double *values,
                                              int value_count, const int *terminals,
                                              int terminal_count, int directed, double tolerance,
                                              int max_cuts) {
    return separated(
        graph, values, value_count, tolerance, max_cuts, [&](const Graph &own, Values value) {
            const auto listed = array_of(terminals, terminal_count);
            const Flags terminal = flags_of(own.node_count(), listed);
            Demands demands = terminal_demands(terminal);
            demands.root = flags_of(own.node_count(), listed.first(std::min(terminal_count, 1)));
            return directed ? directed_cuts(own, value, terminal, demands.root, tolerance)
                            : connectivity_cuts(own, value, demands, tolerance);
        });
}

steinercut_cuts *steinercut_cocircuit_cuts(const steinercut_graph *graph, const double *values,
                                           int value_count, double tolerance, int max_cuts) {
    return separated(
        graph, values, value_count, tolerance, max_cuts, [&](const Graph &own, Values value) {
            const auto is_above_one = [](double used) { return used > 1 + tolerances::lp_noise; };
            require(std::ranges::none_of(value, is_above_one), "a value is above 1");
            const ToothedCutFinder finder = cocircuit_finder(own, value, tolerance);
            std::vector<ToothedCut> found = finder.exactly();
            std::ranges::move(finder.at_nodes(), std::back_inserter(found));
            return cocircuit_rows(std::move(found));
        });
}

steinercut_cuts *steinercut_blossom_cuts(const steinercut_graph *graph, const double *values,
                                         int value_count, double tolerance, int max_cuts) {
    return separated(
        graph, values, value_count, tolerance, max_cuts,
        [&](const Graph &own, Values value) { return blossom_cuts(own, value, tolerance); });
}

steinercut_cuts *steinercut_comb_cuts(const steinercut_graph *graph, const double *values,
                                      int value_count, const int *terminals, int terminal_count,
                                      unsigned seed, double tolerance, int max_cuts) {
    return separated(
        graph, values, value_count, tolerance, max_cuts, [&](const Graph &own, Values value) {
            const Flags terminal = flags_of(own.node_count(), array_of(terminals, terminal_count));
            return comb_rows(own, value, terminal, comb_shrinkings, seed, tolerance);
        });
}

steinercut_cuts *steinercut_capacity_cuts(const steinercut_graph *graph, const double *values,
                                          int value_count, const double *demands, int demand_count,
                                          const double *edge_demands, int edge_demand_count,
                                          double capacity, int depot, int directed, unsigned seed,
                                          double tolerance, int max_cuts) {
    return separated(
        graph, values, value_count, tolerance, max_cuts, [&](const Graph &own, Values value) {
            const Loads loads{capacity,
                              flags_of(own.node_count(), {&depot, 1}),
                              amounts_of(demands, demand_count),
                              amounts_of(edge_demands, edge_demand_count),
                              {}};
            return capacity_cuts(own, value, loads, directed, max_cuts, seed, tolerance);
        });
}
