#pragma once

#include "steinercut/pricing/course.hpp"

namespace steinercut {

/// The finished labels of one direction. Each stands for a departure from its vertex.
template <class Shape> class Labels {
  public:
    using Label = WalkLabel<Shape>;

    /// Labels of one vertex and level that were made together, by increasing cost.
    struct Batch {
        int first, end;
        int level;
        std::array<double, RouteGraph::window_count> least_use;
        double least_cost;
        /// Over this batch and the earlier ones of its vertex.
        double least_cost_so_far;
    };

    /// The range of the first resource, as far as any deadline, is split into so many levels.
    Labels(const Course<Shape> &course, int level_count)
        : course(course), level_count(level_count), batches_(course.graph.size()) {
        const double range = course.graph.last_deadline();
        levels_per_use_ = range > 0 ? level_count / range : 0;
        lowest_use_ = course.is_forward ? 0 : course.limits[0] - range;
    }

    const Course<Shape> &course;
    const int level_count;
    /// No label is missing that has used at most so much of the first resource.
    double reach = 0;

    int level_of(double use) const {
        const double level = (use - lowest_use_) * levels_per_use_;
        return static_cast<int>(std::clamp<double>(level, 0, level_count - 1));
    }
    int size() const { return static_cast<int>(labels_.size()); }
    const Label &operator[](int label) const { return labels_[label]; }
    /// By their levels.
    const std::vector<Batch> &batches(int vertex) const { return batches_[vertex]; }

    const Batch &add(int vertex, int level, std::vector<Label> &labels) {
        if (!std::ranges::is_sorted(labels, {}, &Label::cost))
            std::ranges::sort(labels, {}, &Label::cost);
        Batch batch{
            size(), 0, level, {infinity, infinity}, labels.front().cost, labels.front().cost};
        for (const Label &label : labels)
            for (int at = 0; at < RouteGraph::window_count; ++at)
                batch.least_use[at] = std::min(batch.least_use[at], label.use[at]);
        labels_.insert(labels_.end(), labels.begin(), labels.end());
        batch.end = size();
        if (!batches_[vertex].empty())
            batch.least_cost_so_far =
                std::min(batch.least_cost, batches_[vertex].back().least_cost_so_far);
        return batches_[vertex].emplace_back(batch);
    }

    /// Makes the labels ready to be met.
    void finish() {
        summaries_.assign(batches_.size() * level_count, {});
        for (std::size_t vertex = 0; vertex < batches_.size(); ++vertex) {
            const std::vector<Batch> &own = batches_[vertex];
            int end = 0;
            for (int level = 0; level < level_count; ++level) {
                while (end < std::ssize(own) && own[end].level <= level)
                    ++end;
                if (end > 0)
                    summaries_[vertex * level_count + level] = {own[end - 1].least_cost_so_far,
                                                                end};
            }
        }
        if constexpr (Shape::pair_words > 0)
            sort_by_open_pairs();
    }

    /// No label at the vertex that uses at most `room` costs less.
    double least_cost(int vertex, double room) const { return summary(vertex, room).least_cost; }

    /// Calls `visit(cost, label)` for the labels that complete a walk from the other end, which has
    /// arrived at the vertex, for less than `limit`. Each call returns the limit from then on.
    template <class Visit>
    void meet(int vertex, const Label &arrival, double limit, long &work, Visit visit) const {
        const auto try_label = [&](int at) {
            ++work;
            if (const double cost = joined(arrival, labels_[at], limit); cost < limit)
                limit = visit(cost, at);
        };
        const Summary &within = summary(vertex, course.limits[0] - arrival.use[0]);
        if (arrival.cost + within.least_cost >= limit)
            return;
        if constexpr (Shape::pair_words > 0) {
            const Nodes &own = by_open_pairs_[vertex];
            const auto open_of = [&](int at) { return labels_[at].open; };
            auto at = std::ranges::lower_bound(own, arrival.open, {}, open_of);
            for (; at != own.end() && open_of(*at) == arrival.open &&
                   arrival.cost + labels_[*at].cost < limit;
                 ++at)
                try_label(*at);
            return;
        }
        for (int position = within.batch_count - 1; position >= 0; --position) {
            const Batch &batch = batches_[vertex][position];
            if (arrival.cost + batch.least_cost_so_far >= limit)
                return;
            if (arrival.cost + batch.least_cost >= limit)
                continue;
            for (int at = batch.first; at < batch.end && arrival.cost + labels_[at].cost < limit;
                 ++at)
                try_label(at);
        }
    }

    bool can_complete(int vertex, const Label &arrival, double limit, long &work) const {
        bool is_met = false;
        meet(vertex, arrival, limit, work, [&](double, int) {
            is_met = true;
            return -infinity;
        });
        return is_met;
    }

  private:
    /// Of a vertex's batches up to some level.
    struct Summary {
        double least_cost = infinity;
        int batch_count = 0;
    };

    const Summary &summary(int vertex, double room) const {
        room = std::max(room, 0.0);
        return summaries_[std::size_t(vertex) * level_count + level_of(room)];
    }

    double joined(const Label &arrival, const Label &other, double limit) const {
        bool clashes = arrival.memory & other.memory;
        for (int at = 0; at < Shape::resources; ++at)
            clashes |= arrival.use[at] + other.use[at] > course.limits[at];
        if (clashes)
            return infinity;
        double cost = arrival.cost + other.cost;
        for (int word = 0; word < Shape::cut_words && cost < limit; ++word)
            cost += course.prices.penalty(arrival.tally.overflow(other.tally, word), word);
        return cost;
    }

    void sort_by_open_pairs() {
        by_open_pairs_.resize(batches_.size());
        for (std::size_t vertex = 0; vertex < batches_.size(); ++vertex) {
            for (const Batch &batch : batches_[vertex])
                for (int at = batch.first; at < batch.end; ++at)
                    by_open_pairs_[vertex].push_back(at);
            std::ranges::sort(by_open_pairs_[vertex], {}, [&](int at) {
                return std::pair(labels_[at].open, labels_[at].cost);
            });
        }
    }

    double lowest_use_, levels_per_use_;
    std::vector<Label> labels_;
    std::vector<std::vector<Batch>> batches_;
    std::vector<Summary> summaries_;
    std::vector<Nodes> by_open_pairs_;
};

/// The labels that a walk can meet. On a symmetric course they are those of its own direction.
template <class Shape> struct Opposite {
    const Labels<Shape> &labels;
    bool is_mirrored;

    int vertex(int own) const { return is_mirrored ? labels.course.graph.vertex(own).mirror : own; }

    /// Each completion of a walk that has used so much is among the labels, or beaten by one.
    bool covers(double use) const { return labels.course.limits[0] - use <= labels.reach; }

    double least_cost(int own, double use) const {
        return labels.least_cost(vertex(own), labels.course.limits[0] - use);
    }

    bool can_complete(int own, const WalkLabel<Shape> &arrival, double limit, long &work) const {
        return labels.can_complete(vertex(own), arrival, limit, work);
    }
};

} // namespace steinercut
