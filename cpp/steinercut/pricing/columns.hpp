#pragma once

#include "steinercut/graph/graph.hpp"

namespace steinercut {

/// Walks of vehicles, as the columns of a master problem. A walk may do a job more than once.
class WalkColumns {
  public:
    struct Column {
        int kind;
        /// With the fee.
        double cost;
        /// From the vehicle's own station to its own station.
        std::span<const int> stations;

        std::span<const int> of_jobs() const { return stations.subspan(1, stations.size() - 2); }
    };

    int size() const { return static_cast<int>(kinds_.size()); }

    Column operator[](int at) const {
        const auto stations = std::span(stations_).first(starts_[at + 1]).subspan(starts_[at]);
        return {kinds_[at], costs_[at], stations};
    }

    void add(const Column &column) {
        kinds_.push_back(column.kind);
        costs_.push_back(column.cost);
        stations_.insert(stations_.end(), column.stations.begin(), column.stations.end());
        starts_.push_back(stations_.size());
    }

    void add(const WalkColumns &others) {
        for (int at = 0; at < others.size(); ++at)
            add(others[at]);
    }

  private:
    Nodes kinds_, stations_;
    std::vector<double> costs_;
    std::vector<std::size_t> starts_{0};
};

} // namespace steinercut
