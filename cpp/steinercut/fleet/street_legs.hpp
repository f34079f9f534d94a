#pragma once

#include "steinercut/fleet/leg_table.hpp"
#include "steinercut/fleet/link_network.hpp"

namespace steinercut {

/// Measures the legs between stations on a network, and finds the edges of any one of them.
class StreetLegs {
  public:
    /// A station is reached from a node, at a further cost and time.
    struct Entry {
        int node;
        Leg extra;
    };
    struct Station {
        int exit;
        /// Without any, it is reached at once from everywhere.
        std::vector<Entry> entries;
    };
    /// A leg's edges, and the position of the entry that it ends at, or -1.
    using Path = std::pair<std::vector<int>, int>;

    /// `way` is either or forwards. `time` may be empty. No cost or time is negative.
    /// Throws OutOfTime.
    StreetLegs(const Graph &graph, Values cost, Values time, Way way, std::vector<Station> stations,
               const Deadline &deadline);

    /// With `quicker_too` it also finds the quickest legs, and all between the two kinds for as
    /// long as `most_labels` last. Throws OutOfTime.
    LegTable measure(bool quicker_too, std::size_t most_labels, const Deadline &deadline) const;
    /// `leg` must be one of the table's.
    Path path(int from, int to, Leg leg) const;

    int size() const { return static_cast<int>(stations_.size()); }

  private:
    class Search;

    LinkNetwork links_;
    bool is_timed_;
    std::vector<Station> stations_;
};

} // namespace steinercut
