#pragma once

#include "steinercut/pricing/budget.hpp"
#include "steinercut/pricing/labels.hpp"
#include "steinercut/pricing/rivals.hpp"

#include <optional>
#include <utility>

namespace steinercut {

/// Thrown when a walk has more jobs than the fleet, which shows a cycle that uses almost nothing.
struct EndlessWalk {};

/// Makes the labels of one direction, level by level of the first resource.
///
/// A batch of labels is not extended at once. It leaves a ticket at the head of each arc, for the
/// level at which it will arrive. Each vertex then makes all its arrivals of one level together,
/// when every label that could beat them is known, so that those which lose are never stored.
template <class Shape> class Sweep {
  public:
    using Label = WalkLabel<Shape>;
    using Step = typename Course<Shape>::Step;

    struct Limits {
        /// Labels that use more of the first resource are not made.
        double reach = infinity;
        /// Keeping only the labels that are among so many cheapest at their vertex is a heuristic.
        std::size_t batch_size = std::numeric_limits<int>::max();
        /// Labels are dropped if these show that they lead to no route below `cost`.
        std::optional<Opposite<Shape>> opposite{};
        double cost = infinity;
    };

    /// Throws OverBudget, EndlessWalk or OutOfTime.
    static Labels<Shape> run(const Course<Shape> &course, int level_count, const Limits &limits,
                             Budget &budget) {
        Sweep sweep(course, level_count, limits, budget);
        sweep.run();
        return std::move(sweep.labels_);
    }

  private:
    struct Ticket {
        int first, end;
        const Step *step;
        /// The least that the arrivals have used of the second resource.
        double second_use;
    };
    struct Stop {
        Rivals<Shape> rivals;
        /// Arrivals that have overshot their ticket's level.
        std::vector<Label> early{};
        /// An arrival that costs so much is of no use.
        double ceiling = infinity;
    };

    Sweep(const Course<Shape> &course, int level_count, const Limits &limits, Budget &budget)
        : course_(course), limits_(limits), budget_(budget), labels_(course, level_count),
          stops_(course.graph.size(), {Rivals<Shape>(course.limits[1])}),
          tickets_(stops_.size() * level_count), is_due_(tickets_.size()), due_(level_count) {}

    void run() {
        arrivals_ = {course_.first_label()};
        depart(course_.start());
        for (; level_ < labels_.level_count; ++level_) {
            Nodes visited;
            while (!due_[level_].empty())
                for (int vertex : std::exchange(due_[level_], {})) {
                    visit(vertex);
                    visited.push_back(vertex);
                }
            for (int vertex : visited) {
                stops_[vertex].rivals.end_level(course_.prices, budget_);
                lower_ceiling(stops_[vertex]);
            }
        }
        labels_.reach = limits_.reach;
        labels_.finish();
    }

    std::size_t slot(int vertex, int level) const { return level * stops_.size() + vertex; }

    void make_due(int vertex, int level) {
        if (!std::exchange(is_due_[slot(vertex, level)], true))
            due_[level].push_back(vertex);
    }

    void visit(int vertex) {
        Stop &stop = stops_[vertex];
        is_due_[slot(vertex, level_)] = false;
        arrivals_.clear();
        ceiling_ = stop.ceiling;
        early_count_ -= std::erase_if(stop.early, [&](const Label &label) {
            const bool is_now = labels_.level_of(label.use[0]) <= level_;
            if (is_now && !stop.rivals.is_beaten_from_below(label, course_.prices, budget_.work))
                arrivals_.push_back(label);
            return is_now;
        });
        for (const Ticket &ticket : std::exchange(tickets_[slot(vertex, level_)], {})) {
            --ticket_count_;
            redeem(ticket, stop);
            budget_.check(bytes());
        }
        std::ranges::sort(arrivals_, Rivals<Shape>::is_before);
        admit(stop.rivals);
        lower_ceiling(stop);
        budget_.work += work_per_visit;
        if (arrivals_.empty())
            return;
        for (Label &label : arrivals_) {
            if (label.job_count > course_.graph.fleet().job_count())
                throw EndlessWalk();
            course_.do_job(label, vertex);
        }
        depart(vertex);
    }

    void lower_ceiling(Stop &stop) const {
        stop.ceiling = std::min(stop.ceiling, stop.rivals.rank_ceiling(limits_.batch_size));
    }

    void admit(Rivals<Shape> &rivals) {
        constexpr bool is_by_cost = !Shape::splits_by_pairs;
        rivals.admit(arrivals_, is_by_cost ? limits_.batch_size : arrivals_.size(), course_.prices,
                     budget_);
        if (arrivals_.size() > limits_.batch_size)
            keep_cheapest(limits_.batch_size);
    }

    /// Returns the cost of the cheapest that is dropped.
    double keep_cheapest(std::size_t count) {
        std::ranges::nth_element(arrivals_, arrivals_.begin() + count, {}, &Label::cost);
        const double cost = arrivals_[count].cost;
        arrivals_.resize(count);
        return cost;
    }

    void redeem(const Ticket &ticket, Stop &stop) {
        const Step &step = *ticket.step;
        const double ceiling = stop.rivals.ceiling(ticket.second_use);
        Label there;
        for (int at = ticket.first; at < ticket.end; ++at) {
            const Label &from = labels_[at];
            budget_.work += work_per_arrival;
            if (from.cost + step.price >= std::min(ceiling, ceiling_))
                return;
            if (!course_.arrive(from, step, there) || there.use[0] > limits_.reach ||
                there.cost >= stop.rivals.ceiling(there.use[1]) ||
                is_hopeless(step.head, there.use[0], there.cost) ||
                stop.rivals.is_beaten_from_below(there, course_.prices, budget_.work) ||
                !can_complete(step.head, there))
                continue;
            there.parent = at;
            if (const int level = labels_.level_of(there.use[0]); level > level_) {
                stop.early.push_back(there);
                ++early_count_;
                make_due(step.head, level);
            } else {
                arrivals_.push_back(there);
                if (arrivals_.size() > 4 * limits_.batch_size)
                    ceiling_ = keep_cheapest(2 * limits_.batch_size);
            }
        }
    }

    bool is_hopeless(int vertex, double use, double cost) const {
        const auto &opposite = limits_.opposite;
        return opposite && opposite->covers(use) &&
               cost + opposite->least_cost(vertex, use) >= limits_.cost;
    }

    bool can_complete(int vertex, const Label &arrival) const {
        const auto &opposite = limits_.opposite;
        return !opposite || !opposite->covers(arrival.use[0]) ||
               opposite->can_complete(vertex, arrival, limits_.cost, budget_.work);
    }

    void depart(int vertex) {
        const auto &batch = labels_.add(vertex, level_, arrivals_);
        for (const Step &step : course_.steps(vertex)) {
            const double use = step.after(0, batch.least_use[0]);
            const double second_use = step.after(1, batch.least_use[1]);
            const double cost = batch.least_cost + step.price;
            const Stop &stop = stops_[step.head];
            if (std::max(use, second_use) == infinity || use > limits_.reach ||
                cost >= std::min(stop.ceiling, stop.rivals.ceiling(second_use)) ||
                step.head == course_.goal() || is_hopeless(step.head, use, cost))
                continue;
            const int level = std::max(labels_.level_of(use), level_);
            tickets_[slot(step.head, level)].push_back({batch.first, batch.end, &step, second_use});
            ++ticket_count_;
            make_due(step.head, level);
        }
        budget_.work += std::ssize(course_.steps(vertex));
    }

    std::size_t bytes() const {
        return (labels_.size() + arrivals_.size() + early_count_) * sizeof(Label) +
               ticket_count_ * sizeof(Ticket);
    }

    static constexpr int work_per_arrival = 3, work_per_visit = 40;

    const Course<Shape> &course_;
    const Limits &limits_;
    Budget &budget_;
    Labels<Shape> labels_;
    std::vector<Stop> stops_;
    /// These two have a slot for each vertex and level.
    std::vector<std::vector<Ticket>> tickets_;
    Flags is_due_;
    /// For each level.
    std::vector<Nodes> due_;
    int level_ = 0;
    std::size_t ticket_count_ = 0, early_count_ = 0;
    /// Those at the vertex in hand, and the cost from which they are of no use.
    std::vector<Label> arrivals_;
    double ceiling_ = infinity;
};

} // namespace steinercut
