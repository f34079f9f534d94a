#include "steinercut/labelling/loaded_ring.hpp"

#include "steinercut/labelling/labelling.hpp"

#include <cmath>
#include <optional>

namespace steinercut {

namespace {

/// The cycles of so many of a pass's best walks are ruled out together, which saves passes.
constexpr std::size_t walks_per_pass = 10;
/// With its share of a cell and of the rivals, a label takes up to about 100 bytes.
constexpr std::size_t most_labels = 3'000'000;

/// For each stop, the least cost of a walk between it and stop 0 at each load, both without the
/// stop's own share. The loads increase and the costs fall.
class Staircases {
  public:
    Staircases(const Labelling &labelling, int size) : steps_(size) {
        for (const Labelling::Cell &cell : labelling.cells()) {
            auto &steps = steps_[cell.stop];
            if (steps.empty() || cell.least_cost < steps.back().second)
                steps.push_back({cell.load_before, cell.least_cost});
        }
    }

    double least_cost(int stop, double most_load) const {
        const auto &steps = steps_[stop];
        const auto beyond = std::ranges::upper_bound(steps, std::pair(most_load, infinity));
        return beyond == steps.begin() ? infinity : std::prev(beyond)->second;
    }

  private:
    std::vector<std::vector<std::pair<double, double>>> steps_;
};

struct Walk {
    double cost;
    Nodes stops;
};

/// The walks of one direction. A stop's prize is earned on leaving it.
struct Pass {
    const LoadedRing &task;
    bool forwards;
    /// From the pass before, if there was one.
    const std::optional<Staircases> &opposite;
    double cutoff;

    double step_cost(int from, int to) const {
        const double length = forwards ? task.distances(from, to) : task.distances(to, from);
        return task.travel_weight * length - (from ? task.prize[from] : 0);
    }

    Room room(int stop, double load) const {
        if (stop == 0)
            return Room::none();
        if (!opposite)
            return {};
        const double rest = opposite->least_cost(stop, task.capacity - load);
        return rest == infinity ? Room::none() : Room{0, 0, cutoff + task.prize[stop] - rest};
    }

    Resources resources() const {
        return {
            .legs = [this](int from, int to,
                           std::vector<Leg> &legs) { legs.push_back({step_cost(from, to), 0}); },
            .room = [this](int stop, double load) { return room(stop, load); },
            .load = task.demand,
            .capacity = task.capacity,
            .lighter_is_better = true};
    }

    /// The cheapest closed walks within the cutoff, best first, without stop 0.
    std::vector<Walk> best_walks(const Labelling &labelling) const {
        std::vector<std::pair<double, int>> closed;
        for (const Labelling::Cell &cell : std::span(labelling.cells()).subspan(1))
            for (int index = 0; index < std::ssize(cell.labels); ++index)
                if (const double cost = cell.labels[index].cost + step_cost(cell.stop, 0);
                    cost <= cutoff)
                    closed.push_back({cost, cell.first + index});
        std::ranges::sort(closed);
        closed.resize(std::min(closed.size(), walks_per_pass));
        std::vector<Walk> walks;
        for (auto [cost, last] : closed) {
            walks.push_back({cost, labelling.stops_of(last)});
            if (!forwards)
                std::ranges::reverse(walks.back().stops);
        }
        return walks;
    }
};

/// A cycle of stops with no demand could be driven for ever, so they remember each other.
std::optional<Memories> first_memories(const LoadedRing &task) {
    Nodes weightless;
    for (int stop = 1; stop < task.distances.size(); ++stop)
        if (task.demand[stop] == 0)
            weightless.push_back(stop);
    if (std::ssize(weightless) > Memories::longest_list)
        return std::nullopt;
    std::vector<Nodes> lists(task.distances.size());
    for (int stop : weightless) {
        lists[stop] = weightless;
        std::erase(lists[stop], stop);
    }
    return Memories(std::move(lists));
}

bool has_cycle(Nodes walk) {
    std::ranges::sort(walk);
    return std::ranges::adjacent_find(walk) != walk.end();
}

} // namespace

LabelledRing label_loads(const LoadedRing &task, double cutoff, double most_steps,
                         const Deadline &deadline) {
    LabelledRing best;
    std::optional<Memories> memories = first_memories(task);
    Labelling::Effort effort{most_labels, most_steps};
    double best_cost = infinity;
    std::optional<Staircases> opposite;
    for (bool forwards = true; memories; forwards = !forwards) {
        const Pass pass{task, forwards, opposite, cutoff};
        const Labelling labelling(pass.resources(), *memories, effort, deadline);
        if (!labelling.is_complete())
            break;
        const std::vector<Walk> walks = pass.best_walks(labelling);
        best.bound = walks.empty() ? best_cost : walks.front().cost;
        bool has_learnt = false;
        for (const Walk &walk : walks) {
            if (has_cycle(walk.stops)) {
                has_learnt |= memories->forbid_cycles(walk.stops, Memories::longest_list);
            } else if (walk.cost <= cutoff) {
                best_cost = walk.cost;
                cutoff = std::nextafter(walk.cost, -infinity);
                best.ring = walk.stops;
                best.ring.insert(best.ring.begin(), 0);
            }
        }
        if (best.bound > cutoff || !has_learnt)
            break;
        opposite.emplace(labelling, task.distances.size());
    }
    return best;
}

} // namespace steinercut
