#include "steinercut/ordered/design_cuts.hpp"

#include "steinercut/tolerances.hpp"

#include <random>

namespace steinercut {

namespace {

/// A start takes away one terminal in so many.
constexpr int terminals_per_removal = 5;
/// Passes over the nodes. In the first few the terminals wait, or all would join one side.
constexpr int passes = 6;
constexpr int passes_without_terminals = 3;
// Both are far below any real difference in worth. The first decides ties between a side and being
// taken away, and the second, which is smaller, those between the sides.
constexpr double removal_nudge = 1e-7;
constexpr double side_nudge = 1e-8;

enum Side { left, removed, right, undecided };

Side opposite(Side side) { return side == left ? right : left; }

/// A side for each node, in a search for a violated order cut of one tour.
class Split {
  public:
    Split(const Sections &sections, const WeightedGraph &support, int tour)
        : sections_(sections), support_(support), tour_(tour), side_(support.graph.node_count()),
          partners_(side_.size()) {
        for (int section = sections.first_of(tour); section < sections.first_of(tour + 1);
             ++section) {
            partners_[sections[section].from].next = sections[section].to;
            partners_[sections[section].to].previous = sections[section].from;
        }
    }

    /// Gives some terminals random sides, and every other node the side of one near it.
    void scatter(std::mt19937 &random) {
        const auto any_side = [&] { return random() % 2 == 0 ? left : right; };
        std::ranges::fill(side_, undecided);
        Nodes pending = sections_.tours()[tour_];
        for (int node : pending)
            side_[node] = random() % terminals_per_removal == 0 ? removed : any_side();
        while (!pending.empty()) {
            std::swap(pending[random() % pending.size()], pending.back());
            const int node = pending.back();
            pending.pop_back();
            for (auto [next, edge] : support_.graph.arcs(node))
                if (side_[next] == undecided && side_[node] != removed) {
                    side_[next] = side_[node];
                    pending.push_back(next);
                }
        }
        std::ranges::replace(side_, undecided, any_side());
    }

    /// Moves single nodes to where they add most to the violation.
    void climb(std::mt19937 &random) {
        for (int pass = 0; pass < passes; ++pass)
            for (int node = 0; node < std::ssize(side_); ++node) {
                if (pass < passes_without_terminals && is_terminal(node))
                    continue;
                std::array<double, 3> worth = worth_of_sides(node);
                // In the end a tie goes to removal, which leaves fewer edges in the row.
                worth[removed] += pass == passes - 1 ? removal_nudge : -removal_nudge;
                worth[random() % 2 == 0 ? left : right] += side_nudge;
                side_[node] = Side(std::ranges::max_element(worth) - worth.begin());
            }
    }

    /// Adds the split's cut if it is violated.
    void offer(Cuts &cuts) const {
        Cut cut;
        for (int node = 0; node < std::ssize(side_); ++node) {
            if (is_terminal(node) && splits({node, partners_[node].next}))
                cut.rhs += 1;
            if (!is_terminal(node) && side_[node] == removed)
                cut.rhs -= 1;
        }
        cut.violation = cut.rhs;
        for (int edge = 0; edge < support_.graph.edge_count(); ++edge)
            cut.violation -= splits(support_.graph.edge(edge)) ? support_.weight[edge] : 0;
        if (cut.violation < tolerances::useful_violation)
            return;
        for (int edge = 0; edge < sections_.graph().edge_count(); ++edge)
            if (splits(sections_.graph().edge(edge)))
                cut.terms.push_back({edge, 1});
        cuts.push_back(std::move(cut));
    }

  private:
    /// A terminal's neighbours in the tour's order; -1 at other nodes.
    struct Partners {
        int next = -1;
        int previous = -1;
    };

    bool is_terminal(int node) const { return partners_[node].next >= 0; }
    bool splits(Edge pair) const {
        const Side a = side_[pair.tail];
        const Side b = side_[pair.head];
        return (a == left && b == right) || (a == right && b == left);
    }

    /// What the node adds to the violation in each place: 1 for each of its sections that is split,
    /// less its edges that are, and less 1 if it is a Steiner node taken away.
    std::array<double, 3> worth_of_sides(int node) const {
        std::array<double, 3> worth{};
        if (!is_terminal(node))
            worth[removed] = -1;
        for (auto [next, edge] : support_.graph.arcs(node))
            if (side_[next] != removed)
                worth[opposite(side_[next])] -= support_.weight[edge];
        for (int partner : {partners_[node].next, partners_[node].previous})
            if (partner >= 0 && side_[partner] != removed)
                worth[opposite(side_[partner])] += 1;
        return worth;
    }

    const Sections &sections_;
    const WeightedGraph &support_;
    int tour_;
    std::vector<Side> side_;
    std::vector<Partners> partners_;
};

} // namespace

Cuts order_cuts(const Sections &sections, Values design, int starts, unsigned seed,
                const Deadline &deadline) {
    const Graph &graph = sections.graph();
    const WeightedGraph support =
        contract(graph, design, members_of(Flags(graph.node_count(), 1)), graph.node_count());
    std::mt19937 random(seed);
    Cuts cuts;
    for (int tour = 0; tour < std::ssize(sections.tours()); ++tour) {
        Split split(sections, support, tour);
        for (int start = 0; start < starts && !deadline.expired(); ++start) {
            split.scatter(random);
            split.climb(random);
            split.offer(cuts);
        }
    }
    return cuts;
}

} // namespace steinercut
