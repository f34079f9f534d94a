#include "steinercut/heuristics/edge_assembly.hpp"

#include "steinercut/tolerances.hpp"

#include <array>

namespace steinercut {

namespace {

int stop_of(int port) { return port / 2; }
int entry(int stop) { return 2 * stop; }
int exit_of(int stop) { return 2 * stop + 1; }
bool is_exit(int port) { return port % 2 == 1; }
int other_port(int port) { return port ^ 1; }

/// The up to two ways on from a stop that an alternating walk has not yet taken.
class Unused {
  public:
    bool empty() const { return count_ == 0; }
    void add(int way) { ways_[count_++] = way; }
    void remove(int way) {
        if (ways_[0] == way)
            ways_[0] = ways_[1];
        --count_;
    }
    int take(std::mt19937 &random) {
        const int way = ways_[count_ == 2 ? random() % 2 : 0];
        remove(way);
        return way;
    }

  private:
    std::array<int, 2> ways_{};
    int count_ = 0;
};

} // namespace

EdgeAssembly::EdgeAssembly(const Candidates &near)
    : near_(near), position_(size()), mate_(2 * size()), parent_length_(2 * size()),
      is_changed_(2 * size(), 0), in_subtour_(size(), 0) {
    for (int stop = 0; stop < size(); ++stop) {
        shortest_.push_back(near.before(stop).front().distance);
        shortest_.push_back(near.after(stop).front().distance);
    }
}

int EdgeAssembly::first_parent_mate(int port) const {
    const int at = position_[stop_of(port)];
    if (is_exit(port))
        return entry(order_[at + 1 == size() ? 0 : at + 1]);
    return exit_of(order_[at == 0 ? size() - 1 : at - 1]);
}

Edge EdgeAssembly::edge(int port, int other) const {
    return is_exit(port) ? Edge{stop_of(port), stop_of(other)}
                         : Edge{stop_of(other), stop_of(port)};
}

double EdgeAssembly::length(int port, int other) const {
    const auto [tail, head] = edge(port, other);
    return near_.distances()(tail, head);
}

double EdgeAssembly::shifted(int port, int other) const {
    const auto [tail, head] = edge(port, other);
    return near_(tail, head);
}

int EdgeAssembly::mate(const Nodes &first, const Nodes &second, std::mt19937 &random) {
    order_ = first;
    for (int at = 0; at < size(); ++at)
        position_[order_[at]] = at;
    for (int port = 0; port < 2 * size(); ++port)
        mate_[port] = first_parent_mate(port);
    for (int stop = 0; stop < size(); ++stop) {
        const int port = exit_of(stop);
        parent_length_[port] = parent_length_[mate_[port]] = shifted(port, mate_[port]);
    }
    length_ = parent_length_;
    allowance_ = tour_length(near_.distances(), order_) / size();
    cycles_.clear();
    if (near_.directed())
        trace_directed_cycles(second);
    else
        trace_undirected_cycles(second, random);
    std::shuffle(cycles_.begin(), cycles_.end(), random);
    return static_cast<int>(cycles_.size());
}

// Forwards along the first parent and backwards along the second, so there is no choice.
void EdgeAssembly::trace_directed_cycles(const Nodes &second) {
    Nodes before(size());
    for (int at = 0; at < size(); ++at)
        before[second[at]] = second[at ? at - 1 : size() - 1];
    Flags seen(size(), 0);
    for (int start = 0; start < size(); ++start) {
        if (seen[start] || before[stop_of(mate_[exit_of(start)])] == start)
            continue;
        auto &cycle = cycles_.emplace_back();
        for (int stop = start; !seen[stop]; stop = before[stop_of(cycle.back())]) {
            seen[stop] = 1;
            cycle.push_back(exit_of(stop));
            cycle.push_back(mate_[exit_of(stop)]);
        }
    }
}

// A random alternating walk; whenever it closes a cycle, that is cut off and the walk goes on.
void EdgeAssembly::trace_undirected_cycles(const Nodes &second, std::mt19937 &random) {
    std::vector<Unused> ports(size()), neighbours(size());
    for (int at = 0; at < size(); ++at) {
        const int stop = second[at];
        const std::array around{second[at ? at - 1 : size() - 1],
                                second[at + 1 == size() ? 0 : at + 1]};
        const std::array own{stop_of(mate_[entry(stop)]), stop_of(mate_[exit_of(stop)])};
        for (int side : {0, 1}) {
            if (own[side] != around[0] && own[side] != around[1])
                ports[stop].add(entry(stop) + side);
            if (around[side] != own[0] && around[side] != own[1])
                neighbours[stop].add(around[side]);
        }
    }
    // Where in the walk each stop is left by an edge of the first parent, and where reached by one.
    std::vector<int> left_at(size(), -1), reached_at(size(), -1), walk;
    const auto cut_off = [&](int from) {
        std::vector<int> cycle(walk.begin() + from, walk.end());
        for (int at = from; at < std::ssize(walk); ++at)
            (at % 2 ? reached_at : left_at)[stop_of(walk[at])] = -1;
        walk.resize(from);
        return cycle;
    };
    for (int start = 0; start < size(); ++start)
        for (int stop = start; !walk.empty() || !ports[stop].empty();) {
            const int leaving = ports[stop].take(random);
            int arriving = mate_[leaving];
            ports[stop_of(arriving)].remove(arriving);
            left_at[stop] = static_cast<int>(walk.size());
            walk.push_back(leaving);
            if (const int earlier = reached_at[stop_of(arriving)]; earlier >= 0) {
                cycles_.push_back(cut_off(earlier + 1));
                cycles_.back().push_back(arriving);
            } else {
                reached_at[stop_of(arriving)] = static_cast<int>(walk.size());
                walk.push_back(arriving);
            }
            stop = neighbours[stop_of(arriving)].take(random);
            neighbours[stop].remove(stop_of(arriving));
            if (left_at[stop] >= 0)
                cycles_.push_back(cut_off(left_at[stop]));
        }
}

void EdgeAssembly::link(int port, int other) {
    mate_[port] = other;
    mate_[other] = port;
    length_[port] = length_[other] = shifted(port, other);
    for (int changed : {port, other})
        if (!is_changed_[changed]) {
            is_changed_[changed] = 1;
            changed_ports_.push_back(changed);
        }
}

void EdgeAssembly::undo() {
    for (int port : changed_ports_) {
        mate_[port] = first_parent_mate(port);
        length_[port] = parent_length_[port];
        is_changed_[port] = 0;
    }
    changed_ports_.clear();
}

// Joining subtours seldom gains much, so a child that is far behind is not worth the search.
bool EdgeAssembly::build(int child) {
    const auto &cycle = cycles_[child];
    double gain = allowance_;
    for (std::size_t at = 1; at < cycle.size(); at += 2) {
        link(cycle[at], cycle[(at + 1) % cycle.size()]);
        gain += parent_length_[cycle[at]] - length_[cycle[at]];
    }
    if (gain <= 0)
        return false;
    for (int subtours = find_subtours(); subtours > 1; --subtours)
        if (!join_smallest_subtour(gain))
            return false;
    return true;
}

int EdgeAssembly::stretch_at(int stop) const {
    const auto after = std::ranges::upper_bound(stretches_, position_[stop], {}, &Stretch::first);
    // A stop before the first stretch is in the last, which wraps round.
    const auto count_before =
        after == stretches_.begin() ? std::ssize(stretches_) : after - stretches_.begin();
    return static_cast<int>(count_before) - 1;
}

/// Takes time in the number of changed edges alone.
int EdgeAssembly::find_subtours() {
    stretches_.clear();
    for (int port : changed_ports_)
        if (!is_exit(port))
            stretches_.push_back({position_[stop_of(port)], 0, -1});
    std::ranges::sort(stretches_, {}, &Stretch::first);
    for (std::size_t index = 0; index < stretches_.size(); ++index) {
        const bool wraps = index + 1 == stretches_.size();
        const int end = wraps ? stretches_[0].first + size() : stretches_[index + 1].first;
        stretches_[index].length = end - stretches_[index].first;
    }
    subtour_sizes_.clear();
    for (const Stretch &start : stretches_) {
        if (start.subtour >= 0)
            continue;
        subtour_sizes_.push_back(0);
        for (int port = entry(order_[start.first]);;) {
            Stretch &stretch = stretches_[stretch_at(stop_of(port))];
            if (stretch.subtour >= 0)
                break;
            stretch.subtour = static_cast<int>(subtour_sizes_.size()) - 1;
            subtour_sizes_.back() += stretch.length;
            const int last = order_[(stretch.first + stretch.length - 1) % size()];
            port = mate_[is_exit(port) ? entry(order_[stretch.first]) : exit_of(last)];
        }
    }
    return static_cast<int>(subtour_sizes_.size());
}

/// `first_step` is what the edge from `inner` to the stop adds over the one that it replaces.
void EdgeAssembly::try_exchange(int inner, int stop, double first_step, Exchange &best) const {
    for (int outer : {entry(stop), exit_of(stop)}) {
        if (near_.directed() && is_exit(outer) == is_exit(inner))
            continue;
        // A look into the matrix seldom finds it in the cache, so a bound comes first.
        const double shortest = std::max(shortest_[mate_[inner]], shortest_[mate_[outer]]);
        if (first_step + shortest - length_[outer] >= best.cost)
            continue;
        const double cost = first_step + shifted(mate_[inner], mate_[outer]) - length_[outer];
        if (cost < best.cost)
            best = {cost, inner, outer};
    }
}

// The list is cut short where the first new edge alone adds more than the best exchange. What that
// misses is mostly found from the other end of the opened edge.
void EdgeAssembly::try_neighbours(int inner, Exchange &best) const {
    const int stop = stop_of(inner);
    for (auto [other, distance] : is_exit(inner) ? near_.after(stop) : near_.before(stop)) {
        const double first_step = distance - length_[inner];
        if (first_step >= best.cost + allowance_)
            return;
        if (!in_subtour_[other])
            try_exchange(inner, other, first_step, best);
    }
}

/// Pays for the exchange from `gain`, or returns false if none is cheap enough.
bool EdgeAssembly::join_smallest_subtour(double &gain) {
    const int smallest =
        static_cast<int>(std::ranges::min_element(subtour_sizes_) - subtour_sizes_.begin());
    members_.clear();
    for (const Stretch &stretch : stretches_)
        for (int step = 0; stretch.subtour == smallest && step < stretch.length; ++step) {
            const int at = stretch.first + step;
            members_.push_back(order_[at < size() ? at : at - size()]);
            in_subtour_[members_.back()] = 1;
        }
    Exchange best{gain};
    for (int member : members_)
        for (int inner : {entry(member), exit_of(member)})
            try_neighbours(inner, best);
    if (best.inner < 0)
        try_cut_ends(best);
    for (int member : members_)
        in_subtour_[member] = 0;
    if (best.inner < 0)
        return false;

    gain -= best.cost;
    const int inner_mate = mate_[best.inner];
    const int outer_mate = mate_[best.outer];
    link(best.inner, best.outer);
    link(inner_mate, outer_mate);
    const int joined = stretches_[stretch_at(stop_of(best.outer))].subtour;
    for (Stretch &stretch : stretches_)
        if (stretch.subtour == smallest)
            stretch.subtour = joined;
    subtour_sizes_[joined] += subtour_sizes_[smallest];
    subtour_sizes_[smallest] = std::numeric_limits<int>::max();
    return true;
}

/// For a cluster whose lists never lead out of it: tries the stops at the ends of all stretches,
/// which is where the parents leave it.
void EdgeAssembly::try_cut_ends(Exchange &best) const {
    for (int inner : changed_ports_) {
        if (!in_subtour_[stop_of(inner)])
            continue;
        for (int outer : changed_ports_)
            if (!in_subtour_[stop_of(outer)])
                try_exchange(inner, stop_of(outer), shifted(inner, outer) - length_[inner], best);
    }
}

const EdgeAssembly::Change &EdgeAssembly::change(int child) {
    change_.removed.clear();
    change_.added.clear();
    if (!build(child))
        undo();
    double before = 0, after = 0;
    for (int port : changed_ports_) {
        const int old_mate = first_parent_mate(port);
        if (mate_[port] == old_mate)
            continue;
        if (port < old_mate) {
            change_.removed.push_back(edge(port, old_mate));
            before += length(port, old_mate);
        }
        if (port < mate_[port]) {
            change_.added.push_back(edge(port, mate_[port]));
            after += length(port, mate_[port]);
        }
    }
    change_.gain = after < before * (1 - tolerances::least_gain) ? before - after : 0;
    undo();
    return change_;
}

Nodes EdgeAssembly::order(int child) {
    build(child);
    Nodes order;
    for (int port = entry(0); std::ssize(order) < size(); port = mate_[other_port(port)])
        order.push_back(stop_of(port));
    undo();
    return order;
}

} // namespace steinercut
