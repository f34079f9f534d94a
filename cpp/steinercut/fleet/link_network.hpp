#pragma once

#include "steinercut/deadline.hpp"
#include "steinercut/graph/dijkstra.hpp"
#include "steinercut/labelling/labelling.hpp"

namespace steinercut {

inline Leg operator+(Leg a, Leg b) { return {a.cost + b.cost, a.time + b.time}; }

/// A much smaller network with the same legs between some nodes, in both cost and time.
///
/// Other nodes are replaced by links between their neighbours. A link is left out only if another
/// way is neither dearer nor slower, so each leg that no other beats is still there. Unlike
/// `CoreNetwork`, it remembers the edges of each link.
class LinkNetwork {
  public:
    struct Step {
        int head, link;
        Leg leg;
    };

    /// `way` is either or forwards, and `time` may be empty. It shrinks as far as pays for so many
    /// searches. Throws OutOfTime.
    LinkNetwork(const Graph &graph, Values cost, Values time, Way way, const Flags &kept,
                std::size_t searches, const Deadline &deadline);

    int node_count() const { return static_cast<int>(first_.size()) - 1; }
    /// The number here of a node that was kept.
    int number(int node) const { return number_[node]; }
    std::span<const Step> steps(int node) const {
        return {steps_.data() + first_[node], steps_.data() + first_[node + 1]};
    }
    /// Appends the edges of a link, last first.
    void unpack_backwards(int link, std::vector<int> &edges) const;

  private:
    class Shrinker;

    Nodes number_;
    std::vector<int> first_{0};
    std::vector<Step> steps_;
    /// The two links that make up each link; or its edge, and -1.
    std::vector<std::pair<int, int>> parts_;
};

} // namespace steinercut
