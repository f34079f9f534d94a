#include "steinercut/dp/decomposition.hpp"

#include "steinercut/dp/elimination.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <random>

namespace steinercut {

namespace {

/// Annealing can still bring a decomposition this wide within reach.
constexpr int widest_start = 2 * Decomposition::widest;
/// A hub has many clusters; a few of them give choice enough.
constexpr std::size_t most_candidates = 8;
// Rough factors by which one more boundary node multiplies a join's pairs, and a table's states.
constexpr double pair_growth = 2.5;
constexpr double state_growth = 3.5;

/// Turns an elimination order into joins: at each node in turn, all clusters there become one.
class Builder {
  public:
    Builder(const Graph &graph, int root) : clusters_at_(graph.node_count()) {
        plan_.root = root;
        for (int edge = 0; edge < graph.edge_count(); ++edge) {
            auto [u, v] = graph.edge(edge);
            add_cluster({std::min(u, v), std::max(u, v)});
        }
    }

    Decomposition build(const Nodes &order) {
        for (int node : order)
            while (clusters_at_[node].size() > 1)
                join_best_pair(clusters_at_[node]);
        // What is left is one cluster for each connected component.
        std::vector<int> left_over = members_of(unjoined_);
        while (left_over.size() > 1) {
            join_best_pair({left_over.end() - 2, left_over.end()});
            left_over.pop_back();
            left_over.back() = static_cast<int>(plan_.boundary.size()) - 1;
        }
        plan_.measure();
        return std::move(plan_);
    }

  private:
    void add_cluster(Nodes boundary) {
        for (int node : boundary)
            clusters_at_[node].push_back(static_cast<int>(plan_.boundary.size()));
        plan_.boundary.push_back(std::move(boundary));
        unjoined_.push_back(1);
    }

    Nodes joint_boundary(int left, int right) const {
        Nodes joint;
        std::ranges::set_union(plan_.boundary[left], plan_.boundary[right],
                               std::back_inserter(joint));
        std::erase_if(joint, [&](int node) {
            return node != plan_.root && clusters_at_[node].size() <= 2 &&
                   std::ranges::all_of(clusters_at_[node], [&](int cluster) {
                       return cluster == left || cluster == right;
                   });
        });
        return joint;
    }

    double work_of(int left, int right) const {
        return join_work(plan_.boundary[left].size(), plan_.boundary[right].size(),
                         joint_boundary(left, right).size());
    }

    void join_best_pair(const std::vector<int> &candidates) {
        const auto some = std::span(candidates).first(std::min(candidates.size(), most_candidates));
        Decomposition::Join best{some[0], some[1]};
        double least = infinity;
        for (std::size_t i = 0; i < some.size(); ++i)
            for (std::size_t j = 0; j < i; ++j)
                if (const double work = work_of(some[i], some[j]); work < least) {
                    least = work;
                    best = {some[i], some[j]};
                }
        Nodes joint = joint_boundary(best.left, best.right);
        for (int cluster : {best.left, best.right})
            for (int node : plan_.boundary[cluster])
                std::erase(clusters_at_[node], cluster);
        plan_.joins.push_back(best);
        unjoined_[best.left] = 0;
        unjoined_[best.right] = 0;
        add_cluster(std::move(joint));
    }

    /// For each node, the unjoined clusters that have it on their boundary.
    std::vector<std::vector<int>> clusters_at_;
    Flags unjoined_;
    Decomposition plan_;
};

} // namespace

double join_work(std::size_t left, std::size_t right, std::size_t joint) {
    // Annealing calls this too often for pow.
    constexpr std::size_t most = 255;
    struct Powers {
        double pairs, states;
    };
    static const auto powers = [] {
        std::array<Powers, most + 1> table;
        // A node of a join is on two or three of its boundaries, so half their sum counts the
        // nodes.
        for (std::size_t size = 0; size <= most; ++size)
            table[size] = {std::pow(pair_growth, 0.5 * double(size) + 1),
                           std::pow(state_growth, size)};
        return table;
    }();
    return powers[std::min(left + right + joint, most)].pairs +
           powers[std::min(joint, most)].states;
}

void Decomposition::measure() {
    // A single edge has both its ends on its boundary.
    width = 2;
    work = 0;
    for (std::size_t index = 0; index < joins.size(); ++index) {
        const std::size_t joint = boundary[joins.size() + 1 + index].size();
        width = std::max(width, static_cast<int>(joint));
        work += join_work(boundary[joins[index].left].size(), boundary[joins[index].right].size(),
                          joint);
    }
}

Decomposition decompose(const LooplessGraph &graph, const Flags &terminal, int trials,
                        unsigned seed, const Deadline &deadline) {
    std::mt19937 random(seed);
    Decomposition best;
    for (int trial = 0; trial < trials && !deadline.expired(); ++trial) {
        const Nodes order = elimination_order(graph, widest_start, random, deadline);
        if (order.empty())
            continue;
        // The root stays in every boundary above it, so it should be among the last to go.
        const auto last_terminal =
            std::find_if(order.rbegin(), order.rend(), [&](int node) { return terminal[node]; });
        const int root = last_terminal == order.rend() ? -1 : *last_terminal;
        Decomposition plan = Builder(graph, root).build(order);
        if (plan.work < best.work)
            best = std::move(plan);
    }
    return best;
}

} // namespace steinercut
