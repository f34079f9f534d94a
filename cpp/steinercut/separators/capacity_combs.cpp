#include "steinercut/graph/boundary.hpp"
#include "steinercut/separators/load_classes.hpp"
#include "steinercut/separators/odd_cuts.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <random>

namespace steinercut {

namespace {

/// The share of tight pairs merged in one step: small, so that many sizes of tooth get a turn.
constexpr double merged_share = 0.3;
/// A pair is tight if the capacity cut of its union has little slack. The most is drawn up to this.
constexpr double loosest_slack = 0.7;

/// What the capacity cuts of one class, and of two with an edge between them, come to.
class Teeth {
  public:
    explicit Teeth(const LoadClasses &classes)
        : classes_(classes), degree_(degrees_in(classes.support)),
          halves_(degrees_in(classes.halves)) {
        for (int own = 0; own < classes.count(); ++own) {
            all_load_ += classes.load[own];
            all_terminals_ += classes.terminals[own];
        }
    }

    double crossings(int edge) const {
        const auto [u, v] = classes_.support.graph.edge(edge);
        return degree_[u] + degree_[v] - 2 * classes_.support.weight[edge];
    }

    double vehicles(std::initializer_list<int> set) const {
        double load = 0, boundary = 0;
        int terminals = 0;
        bool has_depots = false;
        for (int own : set) {
            load += classes_.load[own];
            terminals += classes_.terminals[own];
            has_depots |= classes_.depot[own];
            boundary += halves_[own];
            for (auto [next, edge] : classes_.halves.graph.arcs(own))
                boundary -= std::ranges::count(set, next) * classes_.halves.weight[edge];
        }
        if (has_depots)
            return vehicles_for(all_load_ - load + boundary, classes_.capacity,
                                all_terminals_ > terminals);
        return vehicles_for(load + boundary, classes_.capacity, terminals > 0);
    }

  private:
    const LoadClasses &classes_;
    std::vector<double> degree_, halves_;
    double all_load_ = 0;
    int all_terminals_ = 0;
};

Partition tight_pairs(const LoadClasses &classes, std::mt19937 &random) {
    const Graph &graph = classes.support.graph;
    const Teeth teeth(classes);
    std::vector<int> order(graph.edge_count());
    std::iota(order.begin(), order.end(), 0);
    std::shuffle(order.begin(), order.end(), random);
    std::bernoulli_distribution is_chosen(merged_share);
    const double tight_slack =
        loosest_slack * std::pow(std::uniform_real_distribution()(random), 2);
    DisjointSets sets(graph.node_count());
    Flags is_taken(graph.node_count());
    for (int edge : order) {
        const auto [u, v] = graph.edge(edge);
        const bool is_tight = teeth.crossings(edge) <= 2 * teeth.vehicles({u, v}) + tight_slack;
        if (is_taken[u] || is_taken[v] || !is_tight || !is_chosen(random))
            continue;
        sets.unite(u, v);
        is_taken[u] = true;
        is_taken[v] = true;
    }
    return sets.partition();
}

class Combs {
  public:
    Combs(const Graph &graph, Values value, const Loads &loads, double tolerance)
        : graph_(graph), value_(value), loads_(loads), tolerance_(tolerance), boundary_(graph) {}

    // An edge of delta(H) adds its value to the left side, or as a tooth its slack. Only teeth with
    // an odd part of s change the parity, so the others are a second way to be no tooth.
    void add_blossoms(const LoadClasses &classes) {
        const auto &[graph, weight] = classes.support;
        const Teeth teeth(classes);
        std::vector<double> as_tooth, as_other;
        for (int edge = 0; edge < graph.edge_count(); ++edge) {
            const auto [u, v] = graph.edge(edge);
            const double part = teeth.vehicles({u}) + teeth.vehicles({v}) + teeth.vehicles({u, v});
            const double slack = std::max(teeth.crossings(edge) + weight[edge] - part, 0.0);
            const bool is_odd = std::fmod(part, 2) != 0;
            as_other.push_back(is_odd ? weight[edge] : std::min(weight[edge], slack));
            // The finder needs an edge's two weights to add up to 1 or more.
            as_tooth.push_back(is_odd ? std::max(slack, 1 - weight[edge])
                                      : ToothedCutFinder::forbidden);
        }
        for (ToothedCut &cut : ToothedCutFinder(graph, as_tooth, as_other, tolerance_).exactly()) {
            for (int edge : cut.others)
                if (as_other[edge] < weight[edge])
                    cut.teeth.push_back(edge);
            add_row(classes, cut);
        }
    }

    Cuts cuts;

  private:
    void add_row(const LoadClasses &classes, const ToothedCut &blossom) {
        Cut cut;
        cut.nodes = expand(classes.members, blossom.handle);
        cut.add(boundary_.crossing(cut.nodes), 1);
        for (int edge : blossom.teeth) {
            const auto [u, v] = classes.support.graph.edge(edge);
            const Nodes tooth = expand(classes.members, std::array{u, v});
            cut.add(boundary_.crossing(tooth), 1);
            for (const Nodes *part : {&classes.members[u], &classes.members[v], &tooth})
                cut.rhs += vehicles_for(graph_, loads_, flags_of(graph_.node_count(), *part));
        }
        cut.rhs = 2 * std::ceil(cut.rhs / 2);
        cut.violation = -cut.slack(value_);
        if (cut.violation > tolerance_)
            cuts.push_back(std::move(cut));
    }

    const Graph &graph_;
    Values value_;
    const Loads &loads_;
    double tolerance_;
    Boundary boundary_;
};

} // namespace

Cuts capacity_comb_cuts(const Graph &graph, Values value, const Loads &loads, int shrinkings,
                        unsigned seed, double tolerance) {
    std::mt19937 random(seed);
    const LoadClasses start(graph, value, loads);
    Combs combs(graph, value, loads, tolerance);
    LoadClasses classes = start;
    for (int step = 0; step < shrinkings; ++step) {
        combs.add_blossoms(classes);
        const Partition pairs = tight_pairs(classes, random);
        if (pairs.count < classes.count())
            classes.merge(pairs);
        else
            classes = start;
    }
    return std::move(combs.cuts);
}

} // namespace steinercut
