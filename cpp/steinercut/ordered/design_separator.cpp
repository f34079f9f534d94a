#include "steinercut/ordered/design_separator.hpp"

#include "steinercut/ordered/design_cuts.hpp"

namespace steinercut {

namespace {

/// The work of so many rounds can be saved up.
constexpr std::int64_t most_saved_rounds = 20;

std::vector<Nodes> single_nodes(const Graph &graph) {
    std::vector<Nodes> centres;
    for (int node = 0; node < graph.node_count(); ++node)
        centres.push_back({node});
    return centres;
}

std::vector<Nodes> adjacent_pairs(const Graph &graph) {
    std::vector<Nodes> centres;
    for (int node = 0; node < graph.node_count(); ++node) {
        NodeMask later = 0;
        for (auto [next, edge] : graph.arcs(node))
            later |= next > node ? bit(next) : 0;
        for (; later != 0; later = without_first(later))
            centres.push_back({node, first_node(later)});
    }
    return centres;
}

void append(Round &round, Round more) {
    std::ranges::move(more.cuts, std::back_inserter(round.cuts));
    for (std::size_t family = 0; family < round.seconds.size(); ++family)
        round.seconds[family] += more.seconds[family];
}

} // namespace

DesignSeparator::DesignSeparator(const Sections &sections)
    : sections_(sections), store_(graph().edge_count()), cycles_(sections),
      nodes_(graph(), single_nodes(graph())), pairs_(graph(), adjacent_pairs(graph())),
      of_cycles_(cycles_), of_nodes_(nodes_), of_pairs_(pairs_) {
    // A tour has two edges at each terminal, and only such as one of its sections may use.
    for (int section = 0; section < sections.count(); ++section) {
        const auto [tour, from, to] = sections[section];
        Cut cut{{}, 2, 0, {}, static_cast<int>(Family::order)};
        for (auto [next, edge] : graph().arcs(from))
            if (cycles_.concerns(tour, edge))
                cut.terms.push_back({edge, 1});
        remember(cut);
    }
}

void DesignSeparator::remember(Cut &cut) {
    cut.normalise();
    store_.add(cut);
    nodes_.learn(cut);
    pairs_.learn(cut);
}

Round DesignSeparator::separate(Values design, std::span<const int> lifted, const DesignRound &plan,
                                unsigned seed, const Deadline &deadline) {
    Round round;
    // Stored cuts keep their families; only the time counts as that of order cuts.
    round.run(Family::order, [&] {
        round.cuts = store_.deepest(design, plan.least_depth, plan.most_stored);
        return Cuts{};
    });
    const std::size_t stored = round.cuts.size();
    const auto wants_more = [&] { return std::ssize(round.cuts) < plan.enough; };
    const auto run_hull = [&](Family family, HullCuts &hull, int requirements) {
        const HullCuts::Effort effort{plan.least_depth, plan.most_new, requirements};
        if (wants_more())
            round.run(family, [&] { return hull.separate(design, lifted, effort, deadline); });
    };
    run_hull(Family::cover, of_nodes_, nodes_.requirement_count());
    if (plan.work && wants_more())
        credit_ = std::min(credit_ + *plan.work, most_saved_rounds * *plan.work);
    const bool in_debt = plan.work && credit_ <= 0;
    if ((in_debt || !plan.work) && wants_more()) {
        const Effort effort = plan.work ? Effort::heuristic : Effort::exact;
        append(round, separate_design(sections_, design, effort, plan.most_stored, seed, deadline));
    }
    if (!in_debt) {
        const std::int64_t before = cycles_.work();
        run_hull(Family::blocking, of_cycles_, cycles_.requirement_count());
        credit_ -= plan.work ? cycles_.work() - before : 0;
    }
    run_hull(Family::cover, of_pairs_, plan.pairs);
    for (Cut &cut : std::span(round.cuts).subspan(stored))
        remember(cut);
    return round;
}

} // namespace steinercut
