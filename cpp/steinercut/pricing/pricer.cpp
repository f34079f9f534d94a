#include "steinercut/pricing/pricer.hpp"

#include "steinercut/pricing/arc_fixing.hpp"
#include "steinercut/pricing/cheapest_walks.hpp"
#include "steinercut/pricing/listing.hpp"
#include "steinercut/pricing/nested_pairs.hpp"
#include "steinercut/pricing/sweep.hpp"

namespace steinercut {

namespace {
constexpr int all = std::numeric_limits<int>::max();
/// Listing gives up after this much work for each route that it may list.
constexpr double work_per_route = 1000;
constexpr int levels_for_narrowing = 50;

/// Calls `visit(shape)` with the smallest shape of label that has room for everything.
template <class Visit> void with_shape(const RouteGraph &graph, const Prices &prices, Visit visit) {
    const int words = prices.word_count();
    const std::size_t pairs = graph.pairs().size();
    if (graph.resources().size() > 2 || pairs > word_bits || (pairs > 0 && words > 2))
        visit(Shape<RouteGraph::most_resources, Prices::most_words, RouteGraph::most_pair_words>());
    else if (pairs > 0)
        visit(Shape<2, 2, 1>());
    else if (words == 0)
        visit(Shape<2, 0, 0>());
    else if (words <= 2)
        visit(Shape<2, 2, 0>());
    else if (words <= 4)
        visit(Shape<2, 4, 0>());
    else
        visit(Shape<2, Prices::most_words, 0>());
}

/// As `with_shape`, for labels that only have to find the cheapest walks.
template <class Visit>
void with_pricing_shape(const RouteGraph &graph, const Prices &prices, Visit visit) {
    const std::size_t pairs = graph.pairs().size();
    if (!graph.nests_pairs() || prices.word_count() > 0)
        with_shape(graph, prices, visit);
    else if (graph.resources().size() > 2 || pairs > word_bits)
        visit(Shape<RouteGraph::most_resources, 0, RouteGraph::most_pair_words, true>());
    else
        visit(Shape<2, 0, 1, true>());
}

/// The labelling of one kind of vehicle, at given prices.
template <class Shape> class Pass {
  public:
    Pass(const RouteGraph &graph, const Neighbourhoods &neighbourhoods, const Prices &prices,
         int most_arcs, Budget &budget)
        : graph_(graph), neighbourhoods_(neighbourhoods), budget_(budget),
          forward_(graph, neighbourhoods, prices, true, most_arcs) {
        if (!is_symmetric())
            backward_.emplace(graph, neighbourhoods, prices, false, most_arcs);
        budget.work += 10 * std::ssize(graph.arcs());
    }

    /// Returns the least reduced cost, and moves the middle towards the end that had more work.
    double price(const Pricer::Effort &effort, double &middle, WalkColumns &columns) {
        const std::size_t batch_size = effort.batch_size;
        level_count_ = effort.level_count;
        if constexpr (Shape::nests)
            forward_.credit_on_opening(effort.batch_size == all
                                           ? skipping_losses(graph_, forward_.prices)
                                           : fair_credits(graph_, forward_.prices));
        const long at_first = budget_.work;
        const auto forward = sweep(forward_, {forward_reach(middle), batch_size});
        const double forward_work = budget_.work - at_first;
        std::optional<Labels<Shape>> backward;
        if (backward_) {
            backward.emplace(sweep(*backward_, {horizon() - forward.reach, batch_size}));
            const double share = (forward_work + 1) / (budget_.work - at_first + 2);
            if (effort.batch_size == all && !Shape::nests)
                middle = std::clamp(middle + 0.1 * (0.5 - share), 0.1, 0.9);
        }
        const CheapestWalks<Shape> walks(forward, opposite(backward ? *backward : forward),
                                         effort.most_columns, budget_);
        walks.add_to(columns);
        return walks.least_cost();
    }

    /// Each sweep gives the next one bounds, so that only the first half of each is unguided.
    std::vector<RouteGraph::Arc> narrow(double gap, double middle) {
        {
            const auto half =
                sweep(backward_ ? *backward_ : forward_, {horizon() - forward_reach(middle)});
            from_source_.emplace(sweep(forward_, {.opposite = opposite(half), .cost = gap}));
        }
        if (backward_)
            from_sink_.emplace(
                sweep(*backward_, {.opposite = opposite(*from_source_), .cost = gap}));
        const auto floors = least_uses(*from_source_, completions(), gap, budget_);
        const auto needs = backward_
                               ? least_uses(*from_sink_, opposite(*from_source_), gap, budget_)
                               : mirrored(floors);
        std::vector<RouteGraph::Arc> kept;
        for (std::size_t at = 0; at < floors.size(); ++at) {
            if (floors[at] == infinity || needs[at] == infinity)
                continue;
            RouteGraph::Arc &arc = kept.emplace_back(graph_.arcs()[at]);
            auto &[floor, limit] = arc.windows[0];
            floor = floors[at];
            limit = std::min(limit, horizon() - needs[at] + graph_.use(graph_.resources()[0], arc));
        }
        return kept;
    }

    /// The graph is the one that `narrow` has left.
    void list(const RouteGraph &narrower, double gap, const Prices &signatures, int most,
              WalkColumns &routes, Budget &budget) const {
        const Course<Shape> course(narrower, neighbourhoods_, forward_.prices, true, all);
        const Opposite<Shape> backward = completions();
        list_routes(course, &backward, gap, signatures, most, routes, budget);
    }

  private:
    double horizon() const { return forward_.limits[0]; }

    double forward_reach(double middle) const {
        if (Shape::nests)
            return infinity;
        return backward_ ? middle * graph_.last_deadline() : horizon() / 2;
    }

    bool is_symmetric() const {
        const auto &arcs = graph_.arcs();
        for (std::size_t at = 0; at < graph_.mirror_arcs().size(); ++at) {
            const std::size_t other = graph_.mirror_arcs()[at];
            const double price = forward_.price_of(arcs[at]);
            const double noise = 1e-13 * (std::abs(price) + arcs[at].cost + forward_.prices.size());
            if (at < other && std::abs(price - forward_.price_of(arcs[other])) > noise)
                return false;
        }
        return graph_.is_symmetric();
    }

    std::vector<double> mirrored(const std::vector<double> &of_arcs) const {
        std::vector<double> of_mirrors;
        for (int mirror : graph_.mirror_arcs())
            of_mirrors.push_back(of_arcs[mirror]);
        return of_mirrors;
    }

    Opposite<Shape> opposite(const Labels<Shape> &labels) const { return {labels, !backward_}; }
    Opposite<Shape> completions() const {
        return opposite(backward_ ? *from_sink_ : *from_source_);
    }

    Labels<Shape> sweep(const Course<Shape> &course, const typename Sweep<Shape>::Limits &limits) {
        return Sweep<Shape>::run(course, level_count_, limits, budget_);
    }

    const RouteGraph &graph_;
    const Neighbourhoods &neighbourhoods_;
    Budget &budget_;
    int level_count_ = levels_for_narrowing;
    Course<Shape> forward_;
    /// Nothing if the forward labels can stand for the backward ones.
    std::optional<Course<Shape>> backward_;
    std::optional<Labels<Shape>> from_source_, from_sink_;
};

/// Calls `visit(pass)`, and again with the jobs counted if a walk does not end without that.
template <bool OnlyPrices, class Visit>
void with_pass(RouteGraph &graph, const Neighbourhoods &neighbourhoods, const Prices &prices,
               int most_arcs, Budget &budget, Visit visit) {
    const auto on_shape = [&]<class Shape>(Shape) {
        Pass<Shape> pass(graph, neighbourhoods, prices, most_arcs, budget);
        visit(pass);
    };
    for (;;) {
        try {
            if constexpr (OnlyPrices)
                return with_pricing_shape(graph, prices, on_shape);
            else
                return with_shape(graph, prices, on_shape);
        } catch (const EndlessWalk &) {
            if (!graph.keep_count())
                throw OverBudget();
        }
    }
}
} // namespace

Pricer::Pricer(const Fleet &fleet, int neighbours, const Deadline &deadline)
    : neighbourhoods_(std::make_shared<Neighbourhoods>(fleet, neighbours)),
      middles_(fleet.kinds.size(), 0.5) {
    for (int kind = 0; kind < std::ssize(fleet.kinds); ++kind)
        graphs_.emplace_back(fleet, kind, deadline);
}

Pricer::Priced Pricer::price(const Prices &prices, const Effort &effort, const Deadline &deadline) {
    Priced priced;
    Budget budget(effort.most_work, deadline);
    try {
        for (RouteGraph &graph : graphs_)
            with_pass<true>(graph, *neighbourhoods_, prices, effort.most_arcs, budget,
                            [&](auto &pass) {
                                priced.least.push_back(
                                    pass.price(effort, middles_[graph.kind()], priced.columns));
                            });
    } catch (const OverBudget &) {
        priced.is_finished = false;
    }
    priced.work = double(budget.work);
    return priced;
}

Pricer::Narrowed Pricer::narrow(const Prices &prices, double gap, const Prices &signatures,
                                int most_routes, double most_work, const Deadline &deadline) {
    Narrowed narrowed;
    Budget budget(most_work, deadline);
    Budget for_listing(work_per_route * most_routes, deadline);
    if (most_routes > 0)
        narrowed.routes.emplace();
    const auto narrow_kind = [&](RouteGraph &graph, auto &pass) {
        RouteGraph narrower = graph;
        narrower.set_arcs(pass.narrow(gap, middles_[graph.kind()]));
        try {
            if (auto &routes = narrowed.routes)
                pass.list(narrower, gap, signatures, most_routes - routes->size(), *routes,
                          for_listing);
        } catch (const OverBudget &) {
            narrowed.routes.reset();
        }
        graph = std::move(narrower);
    };
    try {
        for (RouteGraph &graph : graphs_)
            with_pass<false>(graph, *neighbourhoods_, prices, all, budget,
                             [&](auto &pass) { narrow_kind(graph, pass); });
    } catch (const OverBudget &) {
        narrowed.is_finished = false;
        narrowed.routes.reset();
    }
    narrowed.work = double(budget.work + for_listing.work);
    return narrowed;
}

std::optional<WalkColumns> Pricer::all_routes(int most_routes, double most_work,
                                              const Deadline &deadline) const {
    const Fleet &fleet = graphs_.front().fleet();
    const Prices nothing(fleet, {}, std::vector<double>(fleet.job_count()));
    Budget budget(most_work, deadline);
    WalkColumns routes;
    try {
        for (const RouteGraph &graph : graphs_)
            with_shape(graph, nothing, [&]<class Shape>(Shape) {
                const Course<Shape> course(graph, *neighbourhoods_, nothing, true, all);
                list_routes<Shape>(course, nullptr, infinity, nothing, most_routes - routes.size(),
                                   routes, budget);
            });
    } catch (const OverBudget &) {
        return std::nullopt;
    }
    return routes;
}

bool Pricer::forbid_cycles(const WalkColumns &columns, int most) {
    auto grown = std::make_shared<Neighbourhoods>(*neighbourhoods_);
    if (!grown->forbid_cycles(columns, most))
        return false;
    neighbourhoods_ = std::move(grown);
    return true;
}

bool Pricer::keep_resources(const WalkColumns &columns, double share) {
    bool is_stricter = false;
    for (int at = 0; at < columns.size(); ++at)
        is_stricter |= graphs_[columns[at].kind].keep_resources(columns[at], share);
    return is_stricter;
}

bool Pricer::keep_pairs(const WalkColumns &columns, int most) {
    bool is_stricter = false;
    for (RouteGraph &graph : graphs_) {
        const std::size_t before = graph.pairs().size();
        for (int at = 0; at < columns.size(); ++at)
            for (int pair : broken_pairs(graph.fleet(), columns[at]))
                if (graph.pairs().size() < before + most)
                    graph.keep_pair(pair);
        is_stricter |= graph.pairs().size() > before;
    }
    return is_stricter;
}

void Pricer::keep_all_pairs() {
    for (RouteGraph &graph : graphs_)
        for (int pair = 0; pair < std::ssize(graph.fleet().pairs); ++pair)
            graph.keep_pair(pair);
}

Flags Pricer::allows(const WalkColumns &columns) const {
    Flags allowed(columns.size());
    for (const RouteGraph &graph : graphs_) {
        const std::size_t size = graph.fleet().legs.size();
        std::vector<bool> has_arc(size * size);
        for (const RouteGraph::Arc &arc : graph.arcs())
            has_arc[graph.vertex(arc.tail).station * size + graph.vertex(arc.head).station] = true;
        const auto is_gone = [&](int tail, int head) { return !has_arc[tail * size + head]; };
        for (int at = 0; at < columns.size(); ++at)
            if (const WalkColumns::Column column = columns[at]; column.kind == graph.kind())
                allowed[at] =
                    std::ranges::adjacent_find(column.stations, is_gone) == column.stations.end() &&
                    neighbourhoods_->allows(column) && graph.keeps_rules(column);
    }
    return allowed;
}

bool Pricer::nests_pairs() const { return std::ranges::any_of(graphs_, &RouteGraph::nests_pairs); }

std::size_t Pricer::arc_count() const {
    std::size_t count = 0;
    for (const RouteGraph &graph : graphs_)
        count += graph.arcs().size();
    return count;
}

} // namespace steinercut
