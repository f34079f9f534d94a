#pragma once

#include "steinercut/deadline.hpp"
#include "steinercut/graph/checked.hpp"
#include "steinercut/graph/dijkstra.hpp"

#include <algorithm>

namespace steinercut {

/// Distances between stops 0..n-1: a full matrix, or the nearest few of each with the rest
/// infinite.
class Distances {
  public:
    struct Near {
        int stop;
        double distance;
    };

    /// The matrix is square, by rows.
    Distances(int size, std::vector<double> matrix) : size_(size), matrix_(std::move(matrix)) {}
    /// Each listed distance holds both ways; of two for one pair, the shorter counts.
    explicit Distances(std::vector<std::vector<Near>> rows);

    int size() const { return size_; }
    /// Empty unless every distance is known.
    const std::vector<double> &matrix() const { return matrix_; }
    /// Whether the two directions of every pair are equally long.
    bool symmetric() const;
    /// With a matrix, all other stops, nearest first.
    std::vector<Near> nearest(int stop) const;
    /// Without a matrix, the stops whose distance from this one is known.
    const std::vector<Near> &known(int stop) const { return rows_[stop]; }

    double operator()(int from, int to) const {
        if (!matrix_.empty())
            return matrix_[std::size_t(from) * size_ + to];
        const auto found = std::ranges::lower_bound(rows_[from], to, {}, &Near::stop);
        return found != rows_[from].end() && found->stop == to ? found->distance : infinity;
    }

  private:
    int size_;
    std::vector<double> matrix_;
    std::vector<std::vector<Near>> rows_;
};

/// The length of the closed tour through the stops in this order.
double tour_length(const Distances &distances, const Nodes &order);

/// Shortest-path distances from each stop to its `nearest` others and to the next stop in the list.
/// One search per stop, on two-way streets whose costs are not negative. Rows are left unknown once
/// the deadline passes.
Distances shortest_distances(const Graph &graph, Values cost, const DistinctNodes &stops,
                             int nearest, const Deadline &deadline);

/// The distance from each stop to each, by rows; a node may be several stops. One search per
/// stop; costs are not negative, and a pair without a path is infinite. Throws OutOfTime.
std::vector<double> distance_table(const Graph &graph, Values cost, Way way, const Nodes &stops,
                                   const Deadline &deadline);

/// Likewise for stops that have several places: from any place of one to any of the other.
std::vector<double> least_distances(const Graph &graph, Values cost, Way way,
                                    const std::vector<Nodes> &stops, const Deadline &deadline);

} // namespace steinercut
