#include "steinercut/dp/elimination.hpp"

#include <algorithm>
#include <queue>

namespace steinercut {

namespace {

// Each order draws how far, in edges, chance may move a score. So trials differ in kind as well.
constexpr double least_noise = 0.5;
constexpr double noise_range = 2;
constexpr std::size_t nodes_per_clock_check = 256;

class Eliminator {
  public:
    Eliminator(const Graph &graph, int most_neighbours, std::mt19937 &random)
        : most_neighbours_(most_neighbours), around_(graph.node_count()),
          score_(graph.node_count()), jitter_(graph.node_count()), marked_(graph.node_count(), -1) {
        for (int node = 0; node < graph.node_count(); ++node) {
            Nodes &around = around_[node];
            for (Arc arc : graph.arcs(node))
                around.push_back(arc.node);
            std::ranges::sort(around);
            around.erase(std::unique(around.begin(), around.end()), around.end());
        }
        std::uniform_real_distribution<double> uniform;
        degree_weight_ = uniform(random);
        const double noise = least_noise + noise_range * uniform(random);
        for (int node = 0; node < graph.node_count(); ++node) {
            jitter_[node] = noise * uniform(random);
            rate(node);
        }
    }

    Nodes run(const Deadline &deadline) {
        Nodes order;
        while (!heap_.empty()) {
            const auto [rated, node] = heap_.top();
            heap_.pop();
            if (rated != score_[node])
                continue;
            order.push_back(node);
            if (order.size() % nodes_per_clock_check == 0 && deadline.expired())
                return {};
            eliminate(node);
        }
        return order.size() == around_.size() ? order : Nodes{};
    }

  private:
    using Entry = std::pair<double, int>;
    /// A score that matches no entry of the heap.
    static constexpr double eliminated = -1;

    /// Marks the node's neighbours, and unmarks all others.
    void mark_neighbours(int node) {
        const long stamp = ++stamp_;
        for (int next : around_[node])
            marked_[next] = stamp;
    }
    bool is_marked(int node) const { return marked_[node] == stamp_; }

    void rate(int node) {
        const int degree = static_cast<int>(around_[node].size());
        score_[node] = infinity;
        if (degree > most_neighbours_)
            return;
        mark_neighbours(node);
        // Each edge between two neighbours is counted from both ends.
        int missing_ends = degree * (degree - 1);
        for (int next : around_[node])
            for (int second : around_[next])
                missing_ends -= is_marked(second) ? 1 : 0;
        score_[node] = 0.5 * missing_ends + degree_weight_ * degree + jitter_[node];
        heap_.push({score_[node], node});
    }

    void eliminate(int node) {
        score_[node] = eliminated;
        for (int next : around_[node]) {
            std::erase(around_[next], node);
            mark_neighbours(next);
            for (int other : around_[node])
                if (other != next && !is_marked(other))
                    around_[next].push_back(other);
        }
        for (int next : around_[node])
            rate(next);
    }

    int most_neighbours_;
    double degree_weight_ = 0;
    std::vector<Nodes> around_;
    std::vector<double> score_;
    std::vector<double> jitter_;
    std::vector<long> marked_;
    long stamp_ = 0;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> heap_;
};

} // namespace

Nodes elimination_order(const Graph &graph, int most_neighbours, std::mt19937 &random,
                        const Deadline &deadline) {
    return Eliminator(graph, most_neighbours, random).run(deadline);
}

} // namespace steinercut
