#include "steinercut/dp/narrow_tour.hpp"

#include "steinercut/dp/table.hpp"
#include "steinercut/team.hpp"

#include <algorithm>
#include <condition_variable>
#include <mutex>
#include <optional>
#include <queue>
#include <stdexcept>

namespace steinercut {

namespace {

/// A decomposition of less work is done before a thread could help.
constexpr double work_per_thread = 1e5;

void check_arguments(const Graph &graph, const WalkRules &rules, const Decomposition &plan) {
    if (plan.joins.empty() || std::ssize(plan.boundary) != 2 * graph.edge_count() - 1)
        throw std::invalid_argument("the decomposition is not one of this graph");
    if (plan.width > Decomposition::widest)
        throw std::invalid_argument("the decomposition is too wide");
    if (std::ssize(rules.barriers) > WalkRules::most_barriers ||
        rules.most_openings > WalkRules::most_counted)
        throw std::invalid_argument("too many depots for the dynamic program");
    const Flags barrier = flags_of(graph.node_count(), rules.barriers);
    for (auto [tail, head] : graph.edges())
        if (barrier[tail] && barrier[head])
            throw std::invalid_argument("an edge joins two barriers");
}

/// The cluster that each one is joined into, or -1 for the last.
std::vector<int> parents(const Decomposition &plan, int edge_count) {
    std::vector<int> parent(plan.boundary.size(), -1);
    for (int cluster = edge_count; cluster < std::ssize(parent); ++cluster) {
        const auto [left, right] = plan.joins[cluster - edge_count];
        parent[left] = cluster;
        parent[right] = cluster;
    }
    return parent;
}

/// How often each edge is crossed in a state of the last table.
std::vector<int> trace_back(const Decomposition &plan,
                            const std::vector<std::vector<Origin>> &origins, int edge_count,
                            int last_state) {
    std::vector<int> chosen(origins.size(), last_state);
    for (int cluster = static_cast<int>(origins.size()) - 1; cluster >= edge_count; --cluster) {
        const Origin origin = origins[cluster][chosen[cluster]];
        chosen[plan.joins[cluster - edge_count].left] = origin.left;
        chosen[plan.joins[cluster - edge_count].right] = origin.right;
    }
    std::vector<int> times;
    for (int edge = 0; edge < edge_count; ++edge)
        times.push_back(origins[edge][chosen[edge]].left);
    return times;
}

/// The tables that wait to be joined. Threads take joins from it and bring back their tables.
class Joins {
  public:
    struct Join {
        int cluster;
        Table left, right;
        /// The floor when the join was taken, and the part of it that is from other tables.
        double floor, elsewhere;
    };

    Joins(const Decomposition &plan, double base)
        : plan_(plan), edge_count_(static_cast<int>(plan.joins.size()) + 1),
          parent_(parents(plan, edge_count_)), tables_(parent_.size()), origins_(parent_.size()),
          floor_(base) {}

    /// For the tables of single edges, before any join is taken.
    void store(int cluster, Table table) {
        floor_ += table.least_excess();
        for (const State &state : table.states)
            origins_[cluster].push_back(state.origin);
        tables_[cluster] = std::move(table);
        if (parent_[cluster] < 0)
            return;
        const auto [left, right] = plan_.joins[parent_[cluster] - edge_count_];
        const double pairs = double(origins_[left].size()) * double(origins_[right].size());
        const bool both_stored = pairs > 0;
        if (both_stored)
            ready_.push({pairs, parent_[cluster]});
    }

    /// Waits for a join. There is none once the program is over.
    std::optional<Join> take() {
        std::unique_lock lock(mutex_);
        changed_.wait(lock, [&] { return is_stopped_ || !ready_.empty() || in_hand_ == 0; });
        if (is_stopped_ || ready_.empty())
            return std::nullopt;
        const int cluster = ready_.top().second;
        ready_.pop();
        ++in_hand_;
        const auto [left, right] = plan_.joins[cluster - edge_count_];
        const double elsewhere =
            floor_ - tables_[left].least_excess() - tables_[right].least_excess();
        return Join{cluster, std::move(tables_[left]), std::move(tables_[right]), floor_,
                    elsewhere};
    }

    void bring_back(const Join &join, Table table) {
        const std::lock_guard lock(mutex_);
        --in_hand_;
        changed_.notify_all();
        if (is_stopped_)
            return;
        // A tour through a state that was dropped for room costs at least this much.
        bound_ = std::min(bound_, std::max(join.floor, join.elsewhere + table.dropped_excess));
        is_stopped_ = table.states.empty();
        if (is_stopped_)
            return;
        floor_ = floor_ - join.left.least_excess() - join.right.least_excess();
        store(join.cluster, std::move(table));
    }

    /// Ends the program before its last join.
    void give_up() {
        const std::lock_guard lock(mutex_);
        changed_.notify_all();
        if (!is_stopped_)
            bound_ = std::min(bound_, floor_);
        is_stopped_ = true;
    }

    /// For when no thread is at work any more.
    NarrowTour result() const {
        if (is_stopped_)
            return {{}, bound_};
        // Complete solutions differ in their number of openings, so least excess is not least cost.
        const auto &complete = tables_.back().states;
        const auto cheapest = std::ranges::min_element(complete, {}, &State::cost);
        return {trace_back(plan_, origins_, edge_count_, int(cheapest - complete.begin())),
                std::min(bound_, cheapest->cost)};
    }

  private:
    const Decomposition &plan_;
    int edge_count_;
    std::vector<int> parent_;
    /// A table is freed once it is joined; its origins stay, to trace the tour back.
    std::vector<Table> tables_;
    std::vector<std::vector<Origin>> origins_;
    /// Small joins go first: each raises the floor, which then prunes the large ones.
    using Ready = std::pair<double, int>;
    std::priority_queue<Ready, std::vector<Ready>, std::greater<>> ready_;
    /// The base plus the least excess of each table whose join has not come back. No tour made of
    /// their states costs less.
    double floor_;
    double bound_ = infinity;
    int in_hand_ = 0;
    bool is_stopped_ = false;
    std::mutex mutex_;
    std::condition_variable changed_;
};

} // namespace

NarrowTour narrow_tour(const LooplessGraph &graph, Values cost, const WalkRules &rules,
                       const Decomposition &plan, const DualBound &duals, ProgramLimits limits,
                       const Deadline &deadline) {
    check_arguments(graph, rules, plan);
    for (int node : members_of(rules.terminal))
        if (graph.degree(node) == 0)
            return {{}, infinity};

    Joins joins(plan, duals.base());
    for (int edge = 0; edge < graph.edge_count(); ++edge)
        joins.store(edge, edge_table(graph, cost, edge, rules, duals));
    const auto make = [&](const Joins::Join &join) {
        Table table = join_tables(join.left, join.right, plan.boundary[join.cluster], rules, duals,
                                  {limits.cutoff - join.elsewhere, limits.states}, deadline);
        if (deadline.expired())
            joins.give_up();
        else
            joins.bring_back(join, std::move(table));
    };
    Team team(threads_for(plan.work, work_per_thread, limits.threads));
    team.share_out(team.size(), [&](int, int) {
        try {
            while (const auto join = joins.take())
                make(*join);
        } catch (...) {
            // The other threads would wait for this one's table for ever.
            joins.give_up();
            throw;
        }
    });
    return joins.result();
}

} // namespace steinercut
