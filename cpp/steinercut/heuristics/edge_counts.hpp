#pragma once

#include "steinercut/graph/graph.hpp"

#include <algorithm>
#include <cmath>

namespace steinercut {

/// How many tours use each edge, and the entropy of that.
class EdgeCounts {
  public:
    EdgeCounts(int stop_count, int population, bool directed)
        : directed_(directed), counts_(stop_count), entropy_(population + 2, 0) {
        for (int count = 1; count <= population; ++count) {
            const double share = double(count) / population;
            entropy_[count] = -share * std::log(share);
        }
    }

    void add(Edge edge, int change) {
        const auto [tail, head] = key(edge);
        auto &row = counts_[tail];
        auto entry = std::ranges::find(row, head, &Count::head);
        if (entry == row.end())
            entry = row.insert(entry, {head, 0});
        entry->tours += change;
        if (entry->tours == 0)
            row.erase(entry);
    }

    void exchange(std::span<const Edge> removed, std::span<const Edge> added) {
        for (Edge edge : removed)
            add(edge, -1);
        for (Edge edge : added)
            add(edge, 1);
    }

    /// A child is rated by its gain for each unit of entropy lost, which keeps the tours diverse.
    double rating(double gain, std::span<const Edge> removed, std::span<const Edge> added) const {
        double lost = 0;
        for (Edge edge : removed) {
            const int tours = count(edge);
            lost += entropy_[tours] - entropy_[tours - 1];
        }
        for (Edge edge : added) {
            const int tours = count(edge);
            lost += entropy_[tours] - entropy_[tours + 1];
        }
        return gain / std::max(lost, least_loss);
    }

  private:
    static constexpr double least_loss = 1e-9;

    struct Count {
        int head, tours;
    };

    Edge key(Edge edge) const {
        return directed_ || edge.tail < edge.head ? edge : Edge{edge.head, edge.tail};
    }
    int count(Edge edge) const {
        const auto [tail, head] = key(edge);
        const auto entry = std::ranges::find(counts_[tail], head, &Count::head);
        return entry == counts_[tail].end() ? 0 : entry->tours;
    }

    bool directed_;
    std::vector<std::vector<Count>> counts_;
    std::vector<double> entropy_;
};

} // namespace steinercut
