#pragma once

#include "steinercut/ordered/node_mask.hpp"
#include "steinercut/ordered/oracle.hpp"
#include "steinercut/ordered/sections.hpp"

namespace steinercut {

/// The lightest cycle of a tour under whole edge weights, on at most 64 nodes.
///
/// Each section takes its shortest path. Where two meet at a node, either the first does without
/// that node or all the others do, and both cases are searched: exponential time at worst.
class CycleFinder final : public Oracle {
  public:
    /// All edges start absent. Throws std::invalid_argument if there are too many nodes.
    explicit CycleFinder(const Sections &sections);

    int requirement_count() const override { return static_cast<int>(sections_.tours().size()); }
    bool concerns(int tour, int edge) const override;
    int weight(int edge) const override { return weight_[edge]; }
    void set_weight(int edge, int weight) override;
    Outcome find(int tour, int limit, int steps, int enough) override;
    /// In order from the tour's first terminal.
    std::vector<int> found_edges() override;
    /// The nodes that all searches so far have settled, a measure of their time.
    std::int64_t work() const { return work_; }

  private:
    /// A section's shortest path through the nodes that it is still allowed.
    struct Path {
        NodeMask allowed, inner;
        int weight;
    };

    int between(int u, int v) const { return u * node_count_ + v; }
    int direct_edge(int section) const;
    void shorten(int section, Path &path, NodeMask crowded);
    int reroute(Path *paths, int total, int section);
    std::pair<int, int> contest(std::size_t level, int total, NodeMask node, std::size_t cases);
    void branch(std::size_t level, int total);

    const Sections &sections_;
    int node_count_;
    std::vector<int> weight_;
    /// For each edge, the next one between the same nodes, in a ring.
    std::vector<int> next_parallel_;
    /// For each pair of nodes, the lightest edge between them or -1, and its weight.
    std::vector<int> lightest_, pair_weight_;
    std::array<NodeMask, most_mask_nodes> near_{};
    /// The node before each on the last shortest path.
    std::array<int, most_mask_nodes> before_{};
    std::int64_t work_ = 0;

    // The search in progress.
    int first_section_ = 0, section_count_ = 0;
    Progress progress_;
    /// The paths of both cases at each level of the search.
    std::vector<Path> stack_;
    std::vector<Path> best_;
};

} // namespace steinercut
