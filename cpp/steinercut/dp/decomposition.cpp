#include "steinercut/dp/decomposition.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <queue>
#include <random>

namespace steinercut {

namespace {

// Annealing can still bring a decomposition this wide within reach.
constexpr int widest_start = 2 * Decomposition::widest;

/// Empty if every node left has too many neighbours, or the deadline passes.
Nodes elimination_order(const Graph &graph, std::mt19937 &random, const Deadline &deadline) {
    const int count = graph.node_count();
    std::vector<Nodes> around(count);
    for (int node = 0; node < count; ++node) {
        for (Arc arc : graph.arcs(node))
            around[node].push_back(arc.node);
        std::ranges::sort(around[node]);
        around[node].erase(std::ranges::unique(around[node]).begin(), around[node].end());
    }
    std::uniform_real_distribution<double> uniform;
    const double degree_weight = uniform(random), noise = 0.5 + 2 * uniform(random);
    std::vector<double> score(count), jitter(count);
    std::vector<long> seen(count, -1), stale(count, -1);
    long stamp = 0;
    using Entry = std::pair<double, int>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> heap;
    const auto mark_neighbours = [&](int node) {
        ++stamp;
        for (int next : around[node])
            seen[next] = stamp;
    };
    const auto rate = [&](int node) {
        const int degree = static_cast<int>(around[node].size());
        score[node] = infinity;
        if (degree > widest_start)
            return;
        mark_neighbours(node);
        int missing = degree * (degree - 1);
        for (int next : around[node])
            for (int second : around[next])
                missing -= seen[second] == stamp;
        score[node] = 0.5 * missing + degree_weight * degree + jitter[node];
        heap.push({score[node], node});
    };
    for (int node = 0; node < count; ++node) {
        jitter[node] = noise * uniform(random);
        rate(node);
    }

    Nodes order;
    while (!heap.empty()) {
        const auto [rated, node] = heap.top();
        heap.pop();
        if (rated != score[node])
            continue;
        score[node] = -1;
        order.push_back(node);
        if (order.size() % 256 == 0 && deadline.expired())
            return {};
        for (int next : around[node]) {
            std::erase(around[next], node);
            mark_neighbours(next);
            for (int other : around[node])
                if (other != next && seen[other] != stamp)
                    around[next].push_back(other);
        }
        for (int next : around[node])
            rate(next);
    }
    return std::ssize(order) == count ? order : Nodes{};
}

class Builder {
  public:
    Builder(const Graph &graph, int root) : graph_(graph), clusters_at_(graph.node_count()) {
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
        for (; left_over.size() > 1; left_over.back() = static_cast<int>(unjoined_.size()) - 1) {
            join_best_pair({left_over.end() - 2, left_over.end()});
            left_over.pop_back();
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
        // A hub has many clusters; a few of them give choice enough.
        const auto some = std::span(candidates).first(std::min<std::size_t>(candidates.size(), 8));
        Decomposition::Join best{some[0], some[1]};
        double least = infinity;
        for (std::size_t i = 0; i < some.size(); ++i)
            for (std::size_t j = 0; j < i; ++j)
                if (const double work = work_of(some[i], some[j]); work < least)
                    least = work, best = {some[i], some[j]};
        Nodes joint = joint_boundary(best.left, best.right);
        for (int cluster : {best.left, best.right})
            for (int node : plan_.boundary[cluster])
                std::erase(clusters_at_[node], cluster);
        plan_.joins.push_back(best);
        unjoined_[best.left] = unjoined_[best.right] = 0;

        add_cluster(std::move(joint));
    }

    const Graph &graph_;
    std::vector<std::vector<int>> clusters_at_;
    Flags unjoined_;
    Decomposition plan_;
};

} // namespace

double join_work(std::size_t left, std::size_t right, std::size_t joint) {
    // Annealing calls this too often for pow.
    constexpr std::size_t most = 255;
    static const auto powers = [] {
        std::array<std::pair<double, double>, most + 1> table;
        for (std::size_t size = 0; size <= most; ++size)
            table[size] = {std::pow(2.5, 0.5 * double(size) + 1), std::pow(3.5, size)};
        return table;
    }();
    return powers[std::min(left + right + joint, most)].first +
           powers[std::min(joint, most)].second;
}

void Decomposition::measure() {
    width = 2, work = 0;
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
        const Nodes order = elimination_order(graph, random, deadline);
        // The root stays in every boundary above it, so it should be among the last to go.
        const auto root =
            std::find_if(order.rbegin(), order.rend(), [&](int node) { return terminal[node]; });
        if (order.empty())
            continue;
        if (Decomposition plan = Builder(graph, root == order.rend() ? -1 : *root).build(order);
            plan.work < best.work)
            best = std::move(plan);
    }
    return best;
}

} // namespace steinercut
