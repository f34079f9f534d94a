#include "steinercut/ordered/design_cuts.hpp"

#include <random>

namespace steinercut {

namespace {

/// Sides are -1 and 1, and 0 for a node taken away; so a pair is split if its product is negative.
class Split {
  public:
    Split(const Sections &sections, const WeightedGraph &support, int tour)
        : sections_(sections), support_(support), tour_(tour), side_(support.graph.node_count()),
          partners_(side_.size(), {-1, -1}) {
        for (int section = sections.first_of(tour); section < sections.first_of(tour + 1);
             ++section) {
            partners_[sections[section].from][0] = sections[section].to;
            partners_[sections[section].to][1] = sections[section].from;
        }
    }

    /// Gives some terminals random sides, and every other node the side of one near it.
    void scatter(std::mt19937 &random) {
        std::ranges::fill(side_, 2);
        Nodes pending;
        for (int node : sections_.tours()[tour_])
            side_[node] = random() % 5 == 0 ? 0 : random() % 2 ? 1 : -1, pending.push_back(node);
        while (!pending.empty()) {
            std::swap(pending[random() % pending.size()], pending.back());
            const int node = pending.back();
            pending.pop_back();
            for (auto [next, edge] : support_.graph.arcs(node))
                if (side_[next] == 2 && side_[node] != 0)
                    side_[next] = side_[node], pending.push_back(next);
        }
        std::ranges::replace(side_, 2, random() % 2 ? 1 : -1);
    }

    /// Moves single nodes to where they add most. Terminals wait, or all would join one side.
    void climb(std::mt19937 &random) {
        for (int pass = 0; pass < 6; ++pass)
            for (int node = 0; node < std::ssize(side_); ++node) {
                if (pass < 3 && partners_[node][0] >= 0)
                    continue;
                std::array<double, 3> worth{0, partners_[node][0] < 0 ? -1.0 : 0.0, 0};
                for (auto [next, edge] : support_.graph.arcs(node))
                    worth[1 - side_[next]] -= side_[next] ? support_.weight[edge] : 0;
                for (int partner : partners_[node])
                    if (partner >= 0 && side_[partner])
                        worth[1 - side_[partner]] += 1;
                // On a tie, a node taken away leaves fewer edges in the row.
                worth[1] += pass == 5 ? 1e-7 : -1e-7;
                worth[random() % 2 * 2] += 1e-8;
                side_[node] = int(std::ranges::max_element(worth) - worth.begin()) - 1;
            }
    }

    void offer(Cuts &cuts) const {
        Cut cut;
        for (int node = 0; node < std::ssize(side_); ++node)
            cut.rhs +=
                partners_[node][0] < 0 ? -(side_[node] == 0) : splits({node, partners_[node][0]});
        cut.violation = cut.rhs;
        for (int edge = 0; edge < support_.graph.edge_count(); ++edge)
            cut.violation -= splits(support_.graph.edge(edge)) * support_.weight[edge];
        if (cut.violation < 0.01)
            return;
        for (int edge = 0; edge < sections_.graph().edge_count(); ++edge)
            if (splits(sections_.graph().edge(edge)))
                cut.terms.push_back({edge, 1});
        cuts.push_back(std::move(cut));
    }

  private:
    bool splits(Edge pair) const { return side_[pair.tail] * side_[pair.head] < 0; }

    const Sections &sections_;
    const WeightedGraph &support_;
    int tour_;
    std::vector<int> side_;
    std::vector<std::array<int, 2>> partners_;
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
