#pragma once

#include "steinercut/pricing/budget.hpp"
#include "steinercut/pricing/labels.hpp"

namespace steinercut {

/// Rows of words of one length, each of which gets a number when it is first seen.
class KeyTable {
  public:
    explicit KeyTable(std::size_t width) : width_(width), slots_(1024, -1) {}

    int size() const { return static_cast<int>(keys_.size() / width_); }
    std::span<const Word> operator[](int key) const { return {&keys_[key * width_], width_}; }
    int number_of(std::span<const Word> key);
    std::size_t bytes() const { return keys_.size() * sizeof(Word) + slots_.size() * sizeof(int); }

  private:
    int &slot_of(std::span<const Word> key);

    std::size_t width_;
    std::vector<Word> keys_;
    Nodes slots_;
};

/// The beginnings of routes that have done the same number of jobs, under all the fleet's rules.
///
/// One beats another with the same jobs, vertex and signature if it is no dearer, no later, and has
/// carried no more. A plan with the other can then take this one, and loses nothing.
class Beginnings {
  public:
    struct Beginning {
        double cost, time;
        /// Its sum of the weights of the rows that a plan of this node must keep.
        double signature;
        int vertex;
        int key = -1;
        /// The next one with the same key.
        int next = -1;
        bool is_beaten = false;
    };

    explicit Beginnings(const RouteGraph &graph);

    /// Adds the one that has done nothing.
    void start();
    int size() const { return static_cast<int>(all_.size()); }
    const Beginning &operator[](int at) const { return all_[at]; }
    /// The words of the set of its jobs.
    std::span<const Word> jobs_of(int at) const { return keys_[all_[at].key].subspan(2); }
    bool has_done(int at, int job) const {
        return jobs_of(at)[job / word_bits] >> job % word_bits & 1;
    }
    /// Adds a longer one, unless it breaks a rule or is beaten. Returns whether it did.
    bool extend(const Beginnings &shorter, int parent, Beginning longer);
    std::size_t bytes() const;

  private:
    bool misses_a_job(double time) const;
    bool take_loads(std::span<const double> before, int job);
    std::span<const double> loads_of(int at) const;
    bool add(Beginning beginning);

    const RouteGraph *graph_;
    /// The jobs that only this route can do, each after the last time at which it may begin.
    std::vector<std::pair<double, int>> deadlines_;
    std::vector<Beginning> all_;
    /// A key is a vertex, a signature, and a set of jobs.
    KeyTable keys_;
    Nodes first_of_key_;
    /// For each beginning and measure: the most aboard, and what has come aboard since the start.
    std::vector<double> loads_;
    /// Those of the one in hand.
    std::vector<Word> new_key_;
    std::vector<double> new_loads_;
};

/// The cheapest route for each set of jobs and signature.
class ListedRoutes {
  public:
    explicit ListedRoutes(const RouteGraph &graph);

    int size() const { return keys_.size(); }
    /// Records a step from an earlier one, and returns its number. The start is -1.
    int add_step(int before, int station);
    void offer(std::span<const Word> jobs, double signature, double cost, int last_step);
    void add_to(WalkColumns &columns, Budget &budget) const;

  private:
    const RouteGraph &graph_;
    /// A route without these jobs is part of no plan.
    Nodes required_;
    std::vector<std::pair<int, int>> steps_;
    KeyTable keys_;
    /// The cost and the last step for each key.
    std::vector<std::pair<double, int>> best_;
    std::vector<Word> new_key_;
};

/// A low guess at the size of the largest layer of beginnings, from the sizes of the first ones.
double expected_peak(const std::vector<int> &sizes);

/// Adds routes so that each plan whose routes all cost less than `limit`, with the prices, has one
/// among them that is no dearer and has the same signature. Throws OverBudget beyond `most` routes,
/// or as soon as that is to be expected. Without labels from the sink, the limit is infinite.
template <class Shape>
void list_routes(const Course<Shape> &course, const Opposite<Shape> *backward, double limit,
                 const Prices &signatures, int most, WalkColumns &columns, Budget &budget) {
    using Label = WalkLabel<Shape>;
    const RouteGraph &graph = course.graph;
    ListedRoutes routes(graph);
    Beginnings layer(graph);
    layer.start();
    // A label's parent is here the number of its own last step.
    std::vector<Label> labels{course.first_label()};
    std::vector<int> sizes;
    while (!labels.empty()) {
        Beginnings next(graph);
        std::vector<Label> next_labels;
        for (int at = 0; at < layer.size(); ++at) {
            const Beginnings::Beginning &from = layer[at];
            if (from.is_beaten)
                continue;
            Label there;
            for (const auto &step : course.steps(from.vertex)) {
                const RouteGraph::Vertex &head = graph.vertex(step.head);
                const double least =
                    backward ? backward->least_cost(step.head, labels[at].use[0] + step.use[0]) : 0;
                ++budget.work;
                if (labels[at].cost + step.price + least >= limit ||
                    (head.job >= 0 && layer.has_done(at, head.job)) ||
                    !course.arrive(labels[at], step, there) ||
                    (backward && !backward->can_complete(step.head, there, limit, budget.work)))
                    continue;
                const RouteGraph::Arc &arc = graph.arcs()[step.arc];
                const int tail = graph.vertex(from.vertex).station;
                const Beginnings::Beginning longer{
                    from.cost + arc.cost, graph.is_timed() ? there.use[graph.clock()] : 0,
                    from.signature + signatures.of_leg(graph.kind(), tail, head.station),
                    step.head};
                budget.work += 8;
                if (step.head == RouteGraph::sink) {
                    budget.work += 40;
                    routes.offer(layer.jobs_of(at), longer.signature, longer.cost,
                                 labels[at].parent);
                } else if (next.extend(layer, at, longer)) {
                    budget.work += 40;
                    course.do_job(there, step.head);
                    there.parent = routes.add_step(labels[at].parent, head.station);
                    next_labels.push_back(there);
                }
            }
            budget.check(next.bytes() + next_labels.size() * sizeof(Label));
            if (routes.size() > most || (backward && next.size() > most))
                throw OverBudget();
        }
        sizes.push_back(next.size());
        if (backward && expected_peak(sizes) > most)
            throw OverBudget();
        layer = std::move(next);
        labels = std::move(next_labels);
    }
    routes.add_to(columns, budget);
}

} // namespace steinercut
