#pragma once

#include "steinercut/graph/dijkstra.hpp"
#include "steinercut/separators/round.hpp"

// Tours that meet their terminals in order and repeat no node or edge, after Gabrel, Mahjoub,
// Taktak and Uchoa. A section leads from one terminal to the next and touches no other of its tour.
namespace steinercut {

/// The edges of each section, in order from its start.
using SectionPaths = std::vector<std::vector<int>>;

class Sections {
  public:
    struct Section {
        int tour, from, to;
    };

    /// Throws std::invalid_argument unless each tour has two or more distinct terminals.
    Sections(Graph graph, std::vector<Nodes> tours);

    const Graph &graph() const { return graph_; }
    const std::vector<Nodes> &tours() const { return tours_; }
    int count() const { return static_cast<int>(sections_.size()); }
    const Section &operator[](int section) const { return sections_[section]; }
    /// A tour's sections are consecutive.
    int first_of(int tour) const { return first_[tour]; }
    /// Whether the section's path may touch the node.
    bool allows(int section, int node) const {
        const auto [tour, from, to] = sections_[section];
        return node == from || node == to || !terminal_[tour][node];
    }

    /// A shortest path of a section under `length(edge, next node)`; empty if there is none.
    template <class Length>
    std::vector<int> shortest_path(int section, Dijkstra &search, Length length) const {
        const auto [tour, from, to] = sections_[section];
        search.start(to);
        for (int node = search.settle(); node >= 0 && node != from; node = search.settle())
            for (auto [next, edge] : graph_.arcs(node))
                if (allows(section, next))
                    search.offer(next, search.distance(node) + length(edge, next), {node, edge});
        std::vector<int> path;
        if (search.distance(from) < infinity)
            for (Arc step = search.via(from); step.node >= 0; step = search.via(step.node))
                path.push_back(step.edge);
        return path;
    }

    /// The section cuts (1), exactly: a section crosses each cut between its ends. Column
    /// section * m + edge says that the section uses the edge.
    /// One flow per section; past the deadline the remaining ones are left out.
    Round section_cuts(Values point, const Deadline &deadline) const;

    /// For each section, the lightest set of edges that holds a path, with `lengths` laid out as
    /// the columns above. All negative edges are taken, and so contracted for the search. Empty
    /// where there is no path; edges outside the section's graph must not be negative.
    SectionPaths lightest_sets(Values lengths) const;

  private:
    Graph graph_;
    std::vector<Nodes> tours_;
    std::vector<Section> sections_;
    std::vector<int> first_;
    std::vector<Flags> terminal_;
};

} // namespace steinercut
