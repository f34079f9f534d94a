#pragma once

#include "steinercut/cycles/cycle_point.hpp"

// New cuts for a cycle through all nodes, by moving nodes between the classes of a known one.
//
// A node may leave a class that keeps another node: a cycle without it becomes one with it by a
// step from that other node, which adds at(class, class) to the left side. So the right side falls
// by as much. A node may join any class: skipping it in a cycle takes at most the class's greatest
// detour from the left side, so the right side rises by that. (For node cloning, see Balas and
// Fischetti; for the search, Applegate, Bixby, Chvatal and Cook's tightening.)
namespace steinercut {

/// What it takes to join and leave each class of a cut.
struct Cloning {
    Cloning(const ClassCut &cut, int node_count);

    /// Finding these takes the cube of the number of classes.
    static constexpr int most_classes = 40;

    /// The cut's table. A class of one node has no arc within, so its entry is free, and is chosen
    /// to let others join without loss.
    std::vector<std::int16_t> table;
    /// For each class, the most of at(u, class) + at(class, w) - at(u, w).
    std::vector<int> detour;
};

class Tightener {
  public:
    explicit Tightener(const CyclePoint &point);

    /// A violated cut that is like this one, which has `slack` at the point, but deeper.
    std::optional<ClassCut> tightened(const ClassCut &cut, const Cloning &cloning, double slack);

  private:
    struct Link {
        int node;
        double out, in;
    };
    struct Move {
        int node, to;
        double gain;
    };

    int at(int from, int to) const { return cloning_->table[from * class_count_ + to]; }
    std::span<const Link> links_of(int node) const;
    void begin(const ClassCut &cut);
    void end();
    void touch(int node);
    void rate(int node);
    std::optional<Move> best_move() const;
    void reassign(int node, int to);
    ClassCut result() const;

    std::vector<Link> links_;
    std::vector<int> first_link_;

    const Cloning *cloning_ = nullptr;
    int class_count_ = 0, rhs_ = 0;
    std::vector<int> class_of_, sizes_;
    /// The nodes that are or were in a listed class, or next to one.
    Nodes touched_;
    Flags is_touched_, has_moved_;
    /// The best move of each node with a neighbour in another class, and each node's place there.
    std::vector<Move> moves_;
    std::vector<int> place_;
    /// Of equal moves the one that was rated last goes first, so a chain moves in one piece.
    double recency_ = 0;
};

} // namespace steinercut
