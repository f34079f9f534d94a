#pragma once

#include "steinercut/pricing/neighbourhoods.hpp"
#include "steinercut/pricing/prices.hpp"
#include "steinercut/pricing/route_graph.hpp"

namespace steinercut {

/// How much a label has room for. Smaller labels are quicker, so there are several shapes.
/// With `Nests`, labels from the source are compared as nested_pairs.hpp says.
template <int Resources, int CutWords, int PairWords, bool Nests = false> struct Shape {
    static constexpr int resources = Resources, cut_words = CutWords, pair_words = PairWords;
    static constexpr bool nests = Nests;
    /// Whether only labels with the same open pairs are compared.
    static constexpr bool splits_by_pairs = PairWords > 0 && !Nests;
};

/// A walk from one end of a route graph.
template <class Shape> struct WalkLabel {
    /// With the prices.
    double cost = 0;
    std::array<double, Shape::resources> use{};
    Memories::Mask memory = 0;
    int parent = -1, arc = -1;
    int job_count = 0;
    [[no_unique_address]] Tally<Shape::cut_words> tally{};
    /// The pairs of which the walk has done just one job.
    [[no_unique_address]] std::array<Word, Shape::pair_words> open{};
};

/// A route graph with prices, as a walk from one of its ends sees it.
///
/// A walk from the sink counts what it needs of each resource, which for a clock is the horizon
/// less its latest time. Both directions thus follow the same rules, and two walks fit together if
/// their uses add up to no more than the limits.
template <class Shape> class Course {
  public:
    using Label = WalkLabel<Shape>;

    struct Step {
        double price;
        std::array<double, Shape::resources> use;
        std::array<RouteGraph::Window, RouteGraph::window_count> windows;
        int head, arc;
        const Memories::Step *memory;
        const Prices::CutSet *remembered;

        /// What a resource with a window comes to; infinite if it passes the limit.
        double after(int resource, double before) const {
            const double sum = before + use[resource];
            return sum > windows[resource].limit ? infinity
                                                 : std::max(sum, windows[resource].floor);
        }
    };

    /// Only the `most_steps` cheapest arcs between jobs are kept at each vertex.
    Course(const RouteGraph &graph, const Neighbourhoods &neighbourhoods, const Prices &prices,
           bool is_forward, int most_steps)
        : graph(graph), prices(prices), is_forward(is_forward), steps_(graph.size()) {
        for (std::size_t at = 0; at < graph.resources().size(); ++at)
            limits[at] = graph.resources()[at].limit;
        std::vector<std::vector<std::pair<double, int>>> choices(graph.size());
        for (int at = 0; at < std::ssize(graph.arcs()); ++at) {
            const RouteGraph::Arc &arc = graph.arcs()[at];
            choices[is_forward ? arc.tail : arc.head].emplace_back(price_of(arc), at);
        }
        for (int vertex = 0; vertex < graph.size(); ++vertex) {
            if (vertex != start())
                keep_cheapest(choices[vertex], most_steps);
            steps_[vertex].reserve(choices[vertex].size());
            for (auto [price, arc] : choices[vertex])
                steps_[vertex].push_back(step_on(arc, price, neighbourhoods));
        }
    }

    const RouteGraph &graph;
    const Prices &prices;
    const bool is_forward;
    std::array<double, Shape::resources> limits{};

    int start() const { return is_forward ? RouteGraph::source : RouteGraph::sink; }
    int goal() const { return is_forward ? RouteGraph::sink : RouteGraph::source; }
    const std::vector<Step> &steps(int vertex) const { return steps_[vertex]; }
    /// Each end pays half of the fee.
    Label first_label() const { return {.cost = graph.fleet().kinds[graph.kind()].fee / 2}; }

    double price_of(const RouteGraph::Arc &arc) const {
        return graph.shifted_cost(arc) + prices.of_leg(graph.kind(), graph.vertex(arc.tail).station,
                                                       graph.vertex(arc.head).station);
    }

    /// Moves so much of each kept pair's gain to its first job. A whole route costs as before.
    void credit_on_opening(const std::vector<double> &credits) {
        std::vector<double> of_job(graph.fleet().job_count(), 0);
        for (std::size_t at = 0; at < credits.size(); ++at) {
            const Fleet::Pair &pair = graph.fleet().pairs[graph.pairs()[at]];
            of_job[pair.first] = -credits[at];
            of_job[pair.second] = credits[at];
        }
        for (std::vector<Step> &steps : steps_)
            for (Step &step : steps)
                if (const int job = graph.vertex(step.head).job; job >= 0)
                    step.price += of_job[job];
    }

    /// Makes the label with which a walk arrives at the step's head. Returns whether it may.
    bool arrive(const Label &from, const Step &step, Label &there) const {
        if (!step.memory->is_allowed(from.memory))
            return false;
        for (int at = 0; at < RouteGraph::window_count; ++at) {
            there.use[at] = step.after(at, from.use[at]);
            if (there.use[at] == infinity)
                return false;
        }
        for (int at = RouteGraph::window_count; at < Shape::resources; ++at) {
            there.use[at] = from.use[at] + step.use[at];
            if (there.use[at] > limits[at])
                return false;
        }
        if constexpr (Shape::pair_words > 0)
            if (!keeps_pairs(from, step.head, there.use[graph.clock()]))
                return false;
        there.cost = from.cost + step.price;
        there.memory = (*step.memory)(from.memory);
        there.arc = step.arc;
        there.job_count = from.job_count + 1;
        there.open = from.open;
        there.tally = from.tally;
        Prices::forget(there.tally, *step.remembered);
        return true;
    }

    /// Turns the label of an arrival into that of the departure.
    void do_job(Label &label, int vertex) const {
        const RouteGraph::Vertex &own = graph.vertex(vertex);
        label.cost += prices.gather(label.tally, own.job);
        for (int word = 0; word < Shape::pair_words; ++word)
            label.open[word] ^= own.opens[word] | own.closes[word];
    }

  private:
    void keep_cheapest(std::vector<std::pair<double, int>> &choices, int most) const {
        if (std::ssize(choices) <= most)
            return;
        const auto is_needed = [&](const std::pair<double, int> &choice) {
            const RouteGraph::Arc &arc = graph.arcs()[choice.second];
            return (is_forward ? arc.head : arc.tail) == goal() || joins_a_pair(arc);
        };
        const auto others = std::partition(choices.begin(), choices.end(), is_needed);
        if (choices.end() - others > most) {
            std::nth_element(others, others + most, choices.end());
            choices.erase(others + most, choices.end());
        }
    }

    bool joins_a_pair(const RouteGraph::Arc &arc) const {
        for (int word = 0; word < Shape::pair_words; ++word)
            if (graph.vertex(arc.tail).opens[word] & graph.vertex(arc.head).closes[word])
                return true;
        return false;
    }

    Step step_on(int position, double price, const Neighbourhoods &neighbourhoods) const {
        const RouteGraph::Arc &arc = graph.arcs()[position];
        const int head = is_forward ? arc.head : arc.tail;
        const int job = graph.vertex(is_forward ? arc.tail : arc.head).job;
        const int next = graph.vertex(head).job;
        Step step{price,
                  {},
                  arc.windows,
                  head,
                  position,
                  &neighbourhoods.step(job, next),
                  &prices.remembered(job, next)};
        for (std::size_t at = 0; at < graph.resources().size(); ++at)
            step.use[at] = graph.use(graph.resources()[at], arc);
        for (int at = 0; at < RouteGraph::window_count; ++at) {
            auto &[floor, limit] = step.windows[at];
            limit = std::min(limit, limits[at]);
            if (!is_forward)
                step.windows[at] = {limits[at] - (limit - step.use[at]),
                                    std::min(limits[at] - (floor - step.use[at]), limits[at])};
        }
        return step;
    }

    /// Whether the job's earlier partners are done, and all pairs can be carried and closed after
    /// it.
    bool keeps_pairs(const Label &from, int head, double time) const {
        const RouteGraph::Vertex &vertex = graph.vertex(head);
        const RouteGraph::PairSet &begun = is_forward ? vertex.opens : vertex.closes;
        const RouteGraph::PairSet &ended = is_forward ? vertex.closes : vertex.opens;
        auto open = from.open;
        Word any_begun = 0;
        for (int word = 0; word < Shape::pair_words; ++word) {
            if ((open[word] & begun[word]) || (ended[word] & ~open[word]))
                return false;
            open[word] ^= begun[word] | ended[word];
            any_begun |= begun[word];
        }
        for (int word = 0; word < Shape::pair_words; ++word)
            for (Word left = open[word]; left; left &= left - 1) {
                const int pair = word * word_bits + std::countr_zero(left);
                if (is_forward ? time > graph.last_departure(head, pair)
                               : limits[graph.clock()] - time < graph.first_departure(head, pair))
                    return false;
            }
        return !any_begun || graph.can_carry(open);
    }

    std::vector<std::vector<Step>> steps_;
};

} // namespace steinercut
