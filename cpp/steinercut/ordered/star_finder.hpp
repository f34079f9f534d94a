#pragma once

#include "steinercut/ordered/oracle.hpp"
#include "steinercut/separators/cut.hpp"

#include <cstdint>

namespace steinercut {

/// A star is the edges at a few nodes. Its requirement is to meet all known cuts that lie within
/// it, whichever tours they come from: a covering problem, solved by branching on edges.
///
/// Example. A node has four edges, and each of four tours needs two of a different three. Values of
/// 2/3 meet all four cuts at a sum of 8/3, but it takes three whole edges.
class StarFinder final : public Oracle {
  public:
    /// One star for each set of nodes. Only its first 64 edges belong to it.
    StarFinder(const Graph &graph, const std::vector<Nodes> &centres);

    /// Takes a valid, normalised cut. It counts only if all its coefficients are 1.
    void learn(const Cut &cut);

    int requirement_count() const override { return static_cast<int>(stars_.size()); }
    bool concerns(int star, int edge) const override { return stars_[star].place[edge] >= 0; }
    int weight(int edge) const override { return weight_[edge]; }
    void set_weight(int edge, int weight) override { weight_[edge] = weight; }
    Outcome find(int star, int limit, int steps, int enough) override;
    std::vector<int> found_edges() override;

  private:
    /// Edges of a star, a bit each: by their place, and during a search by rising weight.
    using Mask = std::uint64_t;
    /// So many of these edges are needed.
    struct Row {
        Mask edges;
        int need;
    };
    struct Star {
        std::vector<int> edges;
        /// Each edge's place in `edges`, or -1.
        std::vector<signed char> place;
        std::vector<Row> rows;
    };
    struct Priced {
        Mask edges = 0;
        int price = -1;
    };

    Priced dearest_row(std::span<const Row> rows, Mask free) const;
    void branch(std::size_t first, std::size_t last, Mask taken, int total);

    std::vector<Star> stars_;
    std::vector<int> weight_;

    // The search in progress.
    int star_ = 0;
    /// The edges that weigh nothing, by place.
    Mask free_ = 0;
    /// The places and weights of the others, by rising weight.
    std::vector<int> places_, rising_weight_;
    /// The rows that are not yet met, at each level.
    std::vector<Row> stack_;
    Progress progress_;
    Mask best_ = 0;
};

} // namespace steinercut
