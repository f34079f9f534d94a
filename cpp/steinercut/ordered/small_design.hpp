#pragma once

#include "steinercut/ordered/sections.hpp"

#include <utility>

namespace steinercut {

/// A set of edges on at most 64 nodes, which says exactly whether it holds a tour.
class SmallDesign {
  public:
    static constexpr int most_nodes = 64;
    enum class Verdict { holds, fails, unknown };

    explicit SmallDesign(const Sections &sections);

    void set(int edge, bool present);
    /// Tries chordless paths for one section after another, at most `steps` steps in all.
    Verdict route(int tour, long steps);
    /// After `route` said that it holds: writes the tour's paths.
    void write_paths(int tour, SectionPaths &paths) const;

  private:
    using Mask = std::uint64_t;
    struct Task {
        int section, from, to;
        /// False if the tour's other section takes the only edge between the two.
        bool direct;
        Nodes inner;
    };

    Mask reach(int from, Mask free) const;
    bool start(std::size_t task, Mask free);
    bool extend(std::size_t task, int node, Mask free, Mask usable);
    std::vector<int> edges_between(int u, int v) const;

    const Sections &sections_;
    Flags present_;
    std::array<Mask, most_nodes> near_{};
    std::vector<Task> tasks_;
    long steps_left_ = 0;
};

} // namespace steinercut
