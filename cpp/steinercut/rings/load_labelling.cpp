#include "steinercut/rings/load_labelling.hpp"

#include <bitset>
#include <cmath>
#include <optional>
#include <queue>
#include <utility>

namespace steinercut {

namespace {

using Stops = std::bitset<LoadedRing::most_stops>;

/// The cycles of so many of a pass's best walks are ruled out together, which saves passes.
constexpr std::size_t walks_per_pass = 10;
/// A label takes about 100 bytes.
constexpr std::size_t most_labels = 3'000'000;

/// For each stop, the least cost of a walk between it and stop 0 at each load, both without the
/// stop's own share. The loads increase and the costs fall.
class Staircases {
  public:
    explicit Staircases(int size) : steps_(size) {}

    /// Loads come in increasing order.
    void add(int stop, double load, double cost) {
        if (steps_[stop].empty() || cost < steps_[stop].back().second)
            steps_[stop].push_back({load, cost});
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

class Pass {
  public:
    /// `opposite` are the staircases of the pass before, if there was one.
    Pass(const LoadedRing &task, bool forwards, const std::vector<Stops> &memory,
         const Staircases *opposite, double cutoff)
        : staircases(task.distances.size()), task_(task), forwards_(forwards), memory_(memory),
          opposite_(opposite), cutoff_(cutoff), labels_{{0, 0, 0, -1, {}}},
          unbeaten_(memory.size()), next_parent_(memory.size(), 0) {}

    /// Makes the labels in order of load. Each stop reads them in that order too, so the stop
    /// whose next label would be lightest is due. False if the work or the time runs out.
    bool run(double &steps_left, const Deadline &deadline) {
        Nodes waiting;
        for (int stop = 1; stop < std::ssize(memory_); ++stop)
            waiting.push_back(stop);
        for (std::size_t known = 0;;) {
            if (std::exchange(known, labels_.size()) < labels_.size())
                for (int stop : std::exchange(waiting, {}))
                    schedule(stop);
            if (due_.empty())
                return true;
            const int stop = due_.top().second;
            due_.pop();
            steps_left -= extend_to(stop);
            if (steps_left < 0 || labels_.size() > most_labels || deadline.expired())
                return false;
            if (next_parent_[stop] < std::ssize(labels_))
                schedule(stop);
            else
                waiting.push_back(stop);
        }
    }

    /// The cheapest closed walks within the cutoff, best first, without stop 0.
    std::vector<Walk> best_walks() const {
        std::vector<std::pair<double, int>> closed;
        for (int index = 1; index < std::ssize(labels_); ++index)
            if (const double cost = labels_[index].cost + travel(labels_[index].stop, 0);
                cost <= cutoff_)
                closed.push_back({cost, index});
        std::ranges::sort(closed);
        closed.resize(std::min(closed.size(), walks_per_pass));
        std::vector<Walk> walks;
        for (auto [cost, last] : closed) {
            Walk &walk = walks.emplace_back(Walk{cost, {}});
            for (int index = last; index > 0; index = labels_[index].parent)
                walk.stops.push_back(labels_[index].stop);
            if (forwards_)
                std::ranges::reverse(walk.stops);
        }
        return walks;
    }

    Staircases staircases;

  private:
    struct Label {
        double load, cost;
        int stop, parent;
        Stops remembered;
    };
    struct Rival {
        double cost;
        Stops remembered;
    };
    using Due = std::pair<double, int>;

    double travel(int from, int to) const {
        return task_.travel_weight *
               (forwards_ ? task_.distances(from, to) : task_.distances(to, from));
    }

    void schedule(int stop) {
        const double load = labels_[next_parent_[stop]].load + task_.demand[stop];
        if (load <= task_.capacity)
            due_.push({load, stop});
    }

    /// Extends all labels of the next load to the stop, and returns the work done.
    double extend_to(int stop) {
        int &parent = next_parent_[stop];
        const int first = parent;
        const double load_before = labels_[parent].load;
        const double load = load_before + task_.demand[stop];
        const double rest =
            opposite_ ? opposite_->least_cost(stop, task_.capacity - load) : -infinity;
        fresh_.clear();
        for (; parent < std::ssize(labels_) && labels_[parent].load == load_before; ++parent) {
            const Label &from = labels_[parent];
            const double cost = from.cost + travel(from.stop, stop) - task_.prize[stop];
            if (cost + rest <= cutoff_ && from.stop != stop && !from.remembered[stop])
                fresh_.push_back({cost, parent});
        }
        double steps = parent - first + 1;
        std::ranges::sort(fresh_);
        for (auto [cost, from] : fresh_) {
            Stops remembered = labels_[from].remembered;
            remembered.set(labels_[from].stop);
            remembered &= memory_[stop];
            if (!admit(stop, {cost, remembered}, steps))
                continue;
            labels_.push_back({load, cost, stop, from, remembered});
            staircases.add(stop, load_before, cost + task_.prize[stop]);
        }
        return steps;
    }

    /// A label beats another if it is no heavier and no dearer, and remembers no more. All later
    /// labels are at least as heavy, so a rival that this one beats otherwise is no longer needed.
    bool admit(int stop, const Rival &label, double &steps) {
        std::vector<Rival> &rivals = unbeaten_[stop];
        auto place = rivals.begin();
        for (; place != rivals.end() && place->cost <= label.cost; ++place, ++steps)
            if ((place->remembered & ~label.remembered).none())
                return false;
        steps += rivals.end() - place;
        const auto at = place - rivals.begin();
        const auto is_beaten = [&](const Rival &rival) {
            return (label.remembered & ~rival.remembered).none();
        };
        rivals.erase(std::remove_if(place, rivals.end(), is_beaten), rivals.end());
        rivals.insert(rivals.begin() + at, label);
        return true;
    }

    const LoadedRing &task_;
    bool forwards_;
    const std::vector<Stops> &memory_;
    const Staircases *opposite_;
    double cutoff_;
    std::vector<Label> labels_;
    /// For each stop, by increasing cost.
    std::vector<std::vector<Rival>> unbeaten_;
    std::vector<int> next_parent_;
    std::priority_queue<Due, std::vector<Due>, std::greater<>> due_;
    std::vector<std::pair<double, int>> fresh_;
};

/// Makes the stops on each cycle remember the repeated one. False if there is no cycle.
bool forbid_cycles(const Nodes &walk, std::vector<Stops> &memory) {
    std::vector<int> last_seen(memory.size(), -1);
    bool has_cycle = false;
    for (int at = 0; at < std::ssize(walk); ++at) {
        const int before = std::exchange(last_seen[walk[at]], at);
        has_cycle |= before >= 0;
        for (int between = before + 1; before >= 0 && between < at; ++between)
            memory[walk[between]].set(walk[at]);
    }
    return has_cycle;
}

} // namespace

LabelledRing label_loads(const LoadedRing &task, double cutoff, double most_steps,
                         const Deadline &deadline) {
    LabelledRing best;
    std::vector<Stops> memory(task.distances.size());
    // A cycle of stops with no demand could be driven for ever.
    Stops weightless;
    for (int stop = 1; stop < std::ssize(memory); ++stop)
        weightless[stop] = task.demand[stop] == 0;
    for (int stop = 1; stop < std::ssize(memory); ++stop)
        memory[stop] = weightless[stop] ? weightless : Stops();
    double best_cost = infinity;
    std::optional<Staircases> opposite;
    for (bool forwards = true;; forwards = !forwards) {
        Pass pass(task, forwards, memory, opposite ? &*opposite : nullptr, cutoff);
        if (!pass.run(most_steps, deadline))
            return best;
        const std::vector<Walk> walks = pass.best_walks();
        best.bound = walks.empty() ? best_cost : walks.front().cost;
        for (const Walk &walk : walks) {
            if (!forbid_cycles(walk.stops, memory) && walk.cost <= cutoff) {
                best_cost = walk.cost;
                cutoff = std::nextafter(walk.cost, -infinity);
                best.ring = walk.stops;
                best.ring.insert(best.ring.begin(), 0);
            }
        }
        if (walks.empty() || best.bound > cutoff)
            return best;
        opposite = std::move(pass.staircases);
    }
}

} // namespace steinercut
