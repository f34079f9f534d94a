#pragma once

#include "steinercut/separators/cut.hpp"

#include <memory>
#include <optional>

// Cuts for a cycle through all nodes, directed or not. In an undirected graph an edge is an arc
// whose direction does not matter: tables are symmetric, and a node's two degree rows are one.
// Where nodes may be left out, the visit y_v takes the place of 1 in the degree equations of v.
namespace steinercut {

/// The row "sum of at(class of tail, class of head) x over all arcs, plus `visits`, <= rhs".
///
/// Stated on classes of nodes, it has a coefficient for any arc that is priced in later. Class 0
/// holds the nodes not listed, and its arcs have coefficient zero: the degree equations bring any
/// row to that form. The subtour row x(S) <= |S| - 1 has one listed class and at(1, 1) = 1.
struct ClassCut {
    using Class = std::uint8_t;
    static constexpr int most_classes = 200;

    /// In increasing order, each with its class.
    Nodes nodes;
    std::vector<Class> classes;
    int class_count = 1;
    std::vector<std::int16_t> table;
    int rhs = 0;
    /// The LP gets the row less these multiples of each class's degree equations: a sparser form.
    std::vector<double> out_shift, in_shift;
    /// Whole coefficients of y, by increasing node. A cycle through all nodes has none.
    std::vector<Term> visits = {};

    int at(int from, int to) const { return table[from * class_count + to]; }
    double shifted(int from, int to) const { return at(from, to) - out_shift[from] - in_shift[to]; }
    double shifted_rhs() const;
    std::uint64_t hash() const;
};

using SharedCut = std::shared_ptr<ClassCut>;

/// x(S) <= |S| - 1, since a cycle through all nodes leaves any other set. Takes the smaller side.
ClassCut subtour_cut(Nodes set, int node_count);

/// Adds up rows, to be halved or taken as they are.
class CutSum {
  public:
    CutSum(int node_count, bool directed);

    void clear();
    /// The cut must outlive the sum.
    void add(const ClassCut &cut);
    /// x(S), on the left side alone.
    void add_arcs_within(const Nodes &set);
    /// x(S) <= |S| - 1.
    void add_subtour(const Nodes &set);
    /// The arcs that leave a node, or enter it, on the left side alone. On edges both are its
    /// degree. Returns what they add up to at a visited node, or 0 if they are in the sum already.
    int add_arcs_at(int node, bool leaving);
    void add_visit(int node, int coefficient) { visits_.terms.push_back({node, 1. * coefficient}); }
    bool has_degree(int node, bool leaving) const { return degrees_[node] & mask(leaving); }
    void add_to_rhs(int amount) { rhs_ += amount; }

    /// The coefficient of one arc so far.
    int coefficient(int tail, int head) const;
    const Nodes &nodes() const { return touched_; }
    Nodes odd_visits();
    /// The sum over `divisor`, rounded down on both sides; nothing if it has too many classes.
    std::optional<ClassCut> divided(int divisor);

  private:
    struct Membership {
        int part, group;
        auto operator<=>(const Membership &) const = default;
    };

    int mask(bool leaving) const { return !directed_ ? 3 : leaving ? 1 : 2; }
    void touch(int node);

    bool directed_;
    int rhs_ = 0;
    Cut visits_;
    /// The cuts added; null for the arcs within a set.
    std::vector<const ClassCut *> parts_;
    /// For each node, its class in each part that lists it, and a bit per degree equation.
    std::vector<std::vector<Membership>> memberships_;
    std::vector<std::uint8_t> degrees_;
    Nodes touched_;
};

/// Reads cuts on the arcs of one graph, in time proportional to the degrees of their nodes.
class CutReader {
  public:
    explicit CutReader(const Graph &graph) : graph_(graph), class_of_(graph.node_count(), 0) {}

    /// Calls `visit(arc, class of tail, class of head)` for each arc at a listed node.
    template <class Visit> void for_arcs(const ClassCut &cut, Visit visit) {
        for (std::size_t index = 0; index < cut.nodes.size(); ++index)
            class_of_[cut.nodes[index]] = cut.classes[index];
        for (int node : cut.nodes)
            for (auto [next, arc] : graph_.arcs(node)) {
                if (class_of_[next] && next < node)
                    continue;
                if (graph_.edge(arc).tail == node)
                    visit(arc, class_of_[node], class_of_[next]);
                else
                    visit(arc, class_of_[next], class_of_[node]);
            }
        for (int node : cut.nodes)
            class_of_[node] = 0;
    }

    /// The shifted form without its visits, negated so that it reads "at least".
    Cut row(const ClassCut &cut);

  private:
    const Graph &graph_;
    std::vector<ClassCut::Class> class_of_;
};

} // namespace steinercut
