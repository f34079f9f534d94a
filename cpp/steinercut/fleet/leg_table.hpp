#pragma once

#include "steinercut/labelling/labelling.hpp"

#include <unordered_map>

namespace steinercut {

/// The legs between stations. A station is a place at which a job can be done, or a pair of a
/// start and an end: legs leave it at the start, and arrive at the end.
///
/// Between two stations there may be several legs, of which the dearer ones are quicker.
class LegTable {
  public:
    /// The matrices have a row for each station that is left, and infinity where there is no leg.
    /// Without `times`, no leg takes any.
    LegTable(int size, std::vector<double> costs, std::vector<double> times)
        : size_(size), costs_(std::move(costs)), times_(std::move(times)) {}

    int size() const { return size_; }
    double cost(int from, int to) const { return costs_[index(from, to)]; }
    double least_time(int from, int to) const {
        return quickest_.empty() ? cheapest(from, to).time : quickest_[index(from, to)].time;
    }
    Leg cheapest(int from, int to) const {
        return {cost(from, to), times_.empty() ? 0 : times_[index(from, to)]};
    }
    Leg quickest(int from, int to) const {
        return quickest_.empty() ? cheapest(from, to) : quickest_[index(from, to)];
    }
    /// No leg costs more, since the quickest of any two stations is their dearest.
    double dearest() const {
        double most = 0;
        for (std::size_t cell = 0; cell < costs_.size(); ++cell)
            if (costs_[cell] < infinity)
                most = std::max(most, quickest_.empty() ? costs_[cell] : quickest_[cell].cost);
        return most;
    }
    bool has_quicker_legs() const { return !quickest_.empty(); }
    /// Whether no leg is missing that another does not beat in both cost and time.
    bool is_complete() const { return complete_; }

    /// Calls `visit(leg)` for each, by increasing cost.
    template <class Visit> void for_each(int from, int to, Visit visit) const {
        const Leg first = cheapest(from, to);
        if (first.cost == infinity)
            return;
        visit(first);
        if (quickest_.empty() || quickest_[index(from, to)].time >= first.time)
            return;
        if (const auto found = between_.find(index(from, to)); found != between_.end())
            for (const Leg &leg : found->second)
                visit(leg);
        visit(quickest_[index(from, to)]);
    }

  private:
    friend class StreetLegs;

    std::size_t index(int from, int to) const { return std::size_t(from) * size_ + to; }

    int size_;
    std::vector<double> costs_, times_;
    std::vector<Leg> quickest_;
    /// The legs that are neither the cheapest nor the quickest.
    std::unordered_map<std::size_t, std::vector<Leg>> between_;
    bool complete_ = true;
};

} // namespace steinercut
