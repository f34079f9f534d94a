#include "steinercut/ordered/star_finder.hpp"

#include <algorithm>
#include <bit>

namespace steinercut {

namespace {

constexpr std::size_t most_star_edges = 64;
/// The bound adds up so many rows that share no edge.
constexpr int rows_per_bound = 3;

constexpr std::uint64_t only(int place) { return std::uint64_t{1} << place; }

} // namespace

StarFinder::StarFinder(const Graph &graph, const std::vector<Nodes> &centres)
    : weight_(graph.edge_count(), absent) {
    for (const Nodes &centre : centres) {
        Star &star = stars_.emplace_back();
        star.place.assign(graph.edge_count(), -1);
        for (int node : centre)
            for (auto [next, edge] : graph.arcs(node))
                if (star.place[edge] < 0 && star.edges.size() < most_star_edges) {
                    star.place[edge] = static_cast<signed char>(star.edges.size());
                    star.edges.push_back(edge);
                }
    }
}

void StarFinder::learn(const Cut &cut) {
    if (std::ranges::any_of(cut.terms, [](Term term) { return term.coefficient != 1; }))
        return;
    const auto implies = [](Row strong, Row weak) {
        return strong.need - std::popcount(strong.edges & ~weak.edges) >= weak.need;
    };
    for (Star &star : stars_) {
        if (std::ranges::any_of(cut.terms, [&](Term term) { return star.place[term.column] < 0; }))
            continue;
        Row row{0, int(cut.rhs)};
        for (Term term : cut.terms)
            row.edges |= only(star.place[term.column]);
        if (std::ranges::any_of(star.rows, [&](Row known) { return implies(known, row); }))
            continue;
        std::erase_if(star.rows, [&](Row known) { return implies(row, known); });
        star.rows.push_back(row);
    }
}

/// The row that costs most to meet by itself when some edges are free; `absent` if it cannot be
/// met.
StarFinder::Priced StarFinder::dearest_row(std::span<const Row> rows, Mask free) const {
    Priced dearest;
    for (Row row : rows) {
        Mask rest = row.edges & ~free;
        int price = 0;
        for (int need = row.need - std::popcount(row.edges & free); need > 0; --need) {
            if (rest == 0)
                return {row.edges, absent};
            price += rising_weight_[std::countr_zero(rest)];
            rest &= rest - 1;
        }
        if (price > dearest.price)
            dearest = {row.edges, price};
    }
    return dearest;
}

// The rows stand in the stack from `first` to `last`. Each turn takes the lightest edge of the
// dearest row, and leaves it out of all later turns.
void StarFinder::branch(std::size_t first, std::size_t last, Mask taken, int total) {
    if (first == last) {
        if (progress_.improves(total))
            best_ = taken;
        return;
    }
    while (true) {
        const auto rows = std::span(stack_).subspan(first, last - first);
        const Priced dearest = dearest_row(rows, 0);
        int bound = total + dearest.price;
        Mask counted = dearest.edges;
        for (int row = 1; row < rows_per_bound && bound < progress_.limit; ++row) {
            const Priced next = dearest_row(rows, counted);
            bound += next.price;
            counted |= next.edges;
        }
        if (!progress_.branches_at(bound))
            return;
        const int rank = std::countr_zero(dearest.edges);
        stack_.resize(std::max(stack_.size(), 2 * last - first));
        std::size_t end = last;
        for (std::size_t at = first; at < last; ++at) {
            const int need = stack_[at].need - int((stack_[at].edges & only(rank)) != 0);
            stack_[at].edges &= ~only(rank);
            if (need > 0)
                stack_[end++] = {stack_[at].edges, need};
        }
        branch(last, end, taken | only(rank), total + rising_weight_[rank]);
    }
}

Oracle::Outcome StarFinder::find(int index, int limit, int steps, int enough) {
    star_ = index;
    const Star &star = stars_[index];
    const auto weight_at = [&](int place) { return weight_[star.edges[place]]; };
    progress_ = Progress(limit, steps, enough);
    free_ = 0;
    places_.clear();
    for (int place = 0; place < std::ssize(star.edges); ++place)
        if (weight_at(place) == 0)
            free_ |= only(place);
        else if (weight_at(place) < progress_.limit)
            places_.push_back(place);
    std::ranges::sort(places_, {}, [&](int place) { return std::pair(weight_at(place), place); });
    rising_weight_.clear();
    for (int place : places_)
        rising_weight_.push_back(weight_at(place));
    stack_.clear();
    for (Row row : star.rows)
        if (const int need = row.need - std::popcount(row.edges & free_); need > 0) {
            Mask by_rank = 0;
            for (int rank = 0; rank < std::ssize(places_); ++rank)
                by_rank |= ((row.edges >> places_[rank]) & 1) << rank;
            stack_.push_back({by_rank, need});
        }
    branch(0, stack_.size(), 0, 0);
    return progress_.outcome();
}

// The search takes all free edges, so those that no row needs are dropped here.
std::vector<int> StarFinder::found_edges() {
    const Star &star = stars_[star_];
    Mask chosen = free_;
    for (Mask rest = best_; rest != 0; rest &= rest - 1)
        chosen |= only(places_[std::countr_zero(rest)]);
    for (Mask rest = free_; rest != 0; rest &= rest - 1) {
        const Mask fewer = chosen & ~only(std::countr_zero(rest));
        const auto is_met = [&](Row row) { return std::popcount(row.edges & fewer) >= row.need; };
        if (std::ranges::all_of(star.rows, is_met))
            chosen = fewer;
    }
    std::vector<int> edges;
    for (; chosen != 0; chosen &= chosen - 1)
        edges.push_back(star.edges[std::countr_zero(chosen)]);
    return edges;
}

} // namespace steinercut
