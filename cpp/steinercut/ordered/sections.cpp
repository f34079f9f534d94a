#include "steinercut/ordered/sections.hpp"

#include "steinercut/flow/max_flow.hpp"
#include "steinercut/graph/boundary.hpp"
#include "steinercut/tolerances.hpp"

#include <stdexcept>

namespace steinercut {

Sections::Sections(Graph graph, std::vector<Nodes> tours)
    : graph_(std::move(graph)), tours_(std::move(tours)) {
    for (int tour = 0; tour < std::ssize(tours_); ++tour) {
        const Nodes &order = tours_[tour];
        terminal_.push_back(flags_of(graph_.node_count(), order));
        if (order.size() < 2 || members_of(terminal_.back()).size() != order.size())
            throw std::invalid_argument("a tour needs two or more distinct terminals");
        first_.push_back(count());
        for (std::size_t at = 0; at < order.size(); ++at)
            sections_.push_back({tour, order[at], order[(at + 1) % order.size()]});
    }
    first_.push_back(count());
}

Round Sections::section_cuts(Values point, const Deadline &deadline) const {
    constexpr double enough = 1 - tolerances::fine_violation;
    Boundary boundary(graph_);
    Round round;
    round.run(Family::section, [&] {
        Cuts cuts;
        for (int section = 0; section < count() && !deadline.expired(); ++section) {
            const int offset = section * graph_.edge_count();
            MaxFlow flow(graph_, point.subspan(offset, graph_.edge_count()));
            for (int node : tours_[sections_[section].tour])
                flow.set_role(node, allows(section, node) ? MaxFlow::Role::inner
                                                          : MaxFlow::Role::removed);
            flow.set_role(sections_[section].to, MaxFlow::Role::sink);
            const double sent = flow.solve(sections_[section].from, enough);
            if (sent >= enough)
                continue;
            for (const Nodes &side : {flow.source_side(), flow.sink_side()}) {
                Cut &cut = cuts.emplace_back(Cut{{}, 1, 1 - sent, side});
                for (int edge : boundary.crossing(side))
                    if (allows(section, graph_.edge(edge).tail) &&
                        allows(section, graph_.edge(edge).head))
                        cut.terms.push_back({offset + edge, 1});
            }
        }
        return best_cuts(std::move(cuts), Ranking::violation, 2 * count());
    });
    return round;
}

SectionPaths Sections::lightest_sets(Values lengths) const {
    Dijkstra search(graph_.node_count());
    SectionPaths sets;
    for (int section = 0; section < count(); ++section) {
        const Values length =
            lengths.subspan(std::size_t(section) * graph_.edge_count(), graph_.edge_count());
        auto &set = sets.emplace_back(shortest_path(
            section, search, [&](int edge, int) { return std::max(length[edge], 0.0); }));
        if (set.empty())
            continue;
        std::erase_if(set, [&](int edge) { return length[edge] < 0; });
        for (int edge = 0; edge < graph_.edge_count(); ++edge)
            if (length[edge] < 0)
                set.push_back(edge);
    }
    return sets;
}

} // namespace steinercut
