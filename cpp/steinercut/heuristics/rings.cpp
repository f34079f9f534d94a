#include "steinercut/heuristics/rings.hpp"

#include "steinercut/tolerances.hpp"

#include <array>
#include <numeric>
#include <stdexcept>

namespace steinercut {

namespace {
/// Reading the clock is cheap beside so many tries.
constexpr int tries_per_clock_check = 64;
/// A ring of up to so many nodes is scanned whole; in a longer one, moves look at so many.
constexpr std::ptrdiff_t longest_scanned = 40;
constexpr int nearest_tried = 12;
/// A swap of stretches is tried with so many new successors.
constexpr std::ptrdiff_t most_openings = 4;
} // namespace

Rings::Rings(const Distances &distances, std::vector<Nodes> rings, bool loops)
    : distances_(&distances), rings_(std::move(rings)), ring_of_(distances.size(), -1),
      position_(distances.size(), 0), leg_(distances.size(), 0), saving_(distances.size(), 0),
      loops_(loops), directed_(!distances.symmetric()) {
    for (int ring = 0; ring < std::ssize(rings_); ++ring) {
        if (rings_[ring].empty())
            throw std::invalid_argument("a ring needs its depot");
        for (int node : rings_[ring]) {
            if (node < 0 || node >= distances.size() || holds(node))
                throw std::invalid_argument("a node is out of range or on two rings");
            ring_of_[node] = ring;
        }
    }
    for (const Nodes &ring : rings_) {
        renumber(ring, 0);
        measure(ring, 0, static_cast<int>(ring.size()) - 1);
    }
    vicinities_ = std::make_shared<Vicinities>(distances, non_depots());
}

Nodes Rings::non_depots() const {
    Flags customer(ring_of_.size(), 1);
    for (const Nodes &ring : rings_)
        customer[ring[0]] = 0;
    return members_of(customer);
}

double Rings::length() const { return std::reduce(leg_.begin(), leg_.end()); }

void Rings::renumber(const Nodes &ring, int from) {
    for (int at = from; at < std::ssize(ring); ++at)
        position_[ring[at]] = at;
}

void Rings::measure(const Nodes &ring, int first, int last) {
    const int size = static_cast<int>(ring.size());
    const auto node = [&](int at) { return ring[(at + 2 * size) % size]; };
    for (int at = first; at <= last; ++at) {
        const double leg = leg_[node(at)] = step(ring, node(at), node(at + 1));
        saving_[node(at)] =
            step(ring, node(at - 1), node(at)) + leg - step(ring, node(at - 1), node(at + 1));
    }
}

bool Rings::is_at_hand(int node) const {
    const auto is_short = [](const Nodes &ring) { return std::ssize(ring) <= longest_scanned; };
    return std::ranges::all_of(rings_, is_short) ||
           std::ranges::any_of(vicinities_->around(node), [&](int near) { return holds(near); });
}

template <class Visit> void Rings::for_positions_near(int node, int ring, Visit visit) const {
    int seen = 0;
    if (std::ssize(rings_[ring]) > longest_scanned)
        for (int near : vicinities_->around(node)) {
            if (near == node || !holds(near))
                continue;
            if (ring_of_[near] == ring)
                visit(position_[near]);
            if (++seen == nearest_tried)
                break;
        }
    // The depot is in no vicinity.
    const int scanned = seen ? 1 : static_cast<int>(rings_[ring].size());
    for (int at = 0; at < scanned; ++at)
        visit(at);
}

Rings::Place Rings::best_place(int node, int index) const {
    const Nodes &ring = rings_[index];
    const int last = static_cast<int>(ring.size()) - 1;
    Place best{index};
    const auto try_after = [&](int at) {
        // A row of the matrix is quicker to read than a column.
        const double there = directed_ ? step(ring, ring[at], node) : step(ring, node, ring[at]);
        const double onward = step(ring, node, ring[at == last ? 0 : at + 1]);
        if (const double cost = there + onward - leg_[ring[at]]; cost < best.cost)
            best = {index, at, cost};
    };
    for_positions_near(node, index, [&](int at) {
        try_after(at);
        if (last >= longest_scanned)
            try_after(at == 0 ? last : at - 1);
    });
    return best;
}

Rings::Place Rings::best_place(int node) const {
    Place best;
    for (int ring = 0; ring < std::ssize(rings_); ++ring)
        if (const Place place = best_place(node, ring); place.cost < best.cost)
            best = place;
    return best;
}

void Rings::insert(int node, Place place) {
    Nodes &ring = rings_[place.ring];
    ring.insert(ring.begin() + place.after + 1, node);
    ring_of_[node] = place.ring;
    renumber(ring, place.after + 1);
    measure(ring, place.after, place.after + 2);
}

void Rings::remove(int node) {
    Nodes &ring = rings_[ring_of_[node]];
    const int at = position_[node];
    ring.erase(ring.begin() + at);
    ring_of_[node] = -1;
    leg_[node] = saving_[node] = 0;
    renumber(ring, at);
    measure(ring, at - 1, at);
}

void Rings::untangle(Nodes nodes, const Deadline &deadline) {
    for (int tried = 1; !nodes.empty(); ++tried) {
        if (tried % tries_per_clock_check == 0 && deadline.expired())
            return;
        const int node = nodes.back();
        nodes.pop_back();
        if (!holds(node))
            continue;
        const int ring = ring_of_[node];
        const int size = static_cast<int>(rings_[ring].size());
        const int at = position_[node];
        for (int from : {at, (at + size - 1) % size})
            if (directed_)
                swap_stretches(ring, from, nodes);
            else
                reverse_stretches(ring, from, nodes);
    }
}

// Edges ab and cd give way to ac and bd, where a is at position i and c at position j.
void Rings::reverse_stretches(int index, int i, Nodes &moved) {
    Nodes &ring = rings_[index];
    const int size = static_cast<int>(ring.size());
    const auto after = [&](int at) { return ring[at + 1 == size ? 0 : at + 1]; };
    const int a = ring[i];
    const int b = after(i);
    int found = -1;
    const auto try_edge = [&](int j) {
        if (found >= 0 || j == i)
            return;
        const double added = step(ring, a, ring[j]) + step(ring, b, after(j));
        if (added < (leg_[a] + leg_[ring[j]]) * (1 - tolerances::least_gain))
            found = j;
    };
    for_positions_near(a, index, try_edge);
    if (found < 0 && size > longest_scanned)
        for_positions_near(b, index, [&](int at) { try_edge((at + size - 1) % size); });
    if (found < 0)
        return;
    moved.insert(moved.end(), {a, b, ring[found], after(found)});
    const int first = std::min(i, found) + 1;
    const int last = std::max(i, found);
    std::reverse(ring.begin() + first, ring.begin() + last + 1);
    renumber(ring, first);
    measure(ring, first - 1, last + 1);
}

// Steps ab, cd and ef, met in this order, give way to ad, eb and cf.
void Rings::swap_stretches(int index, int at, Nodes &moved) {
    Nodes &ring = rings_[index];
    const int size = static_cast<int>(ring.size());
    const auto wrapped = [&](int ahead) { return at + ahead - (at + ahead >= size ? size : 0); };
    const auto node = [&](int ahead) { return ring[wrapped(ahead)]; };
    // How far ahead of a the node before this position lies.
    const auto to_one_before = [&](int other) { return other - 1 - at + (other > at ? 0 : size); };
    const int a = node(0);
    const int b = node(1);
    // For each d that is nearer than b: what ad costs more than cd, and how far ahead c lies.
    std::vector<std::pair<double, int>> openings;
    for_positions_near(a, index, [&](int of_d) {
        const int to_c = to_one_before(of_d);
        const double ad = step(ring, a, ring[of_d]);
        if (to_c > 0 && to_c + 1 < size && ad < leg_[a])
            openings.push_back({ad - leg_[node(to_c)], to_c});
    });
    const auto last = openings.begin() + std::min(most_openings, std::ssize(openings));
    std::ranges::partial_sort(openings, last);
    openings.erase(last, openings.end());
    for (const auto &opening : openings) {
        const int to_c = opening.second;
        const int c = node(to_c);
        const double ad = step(ring, a, node(to_c + 1));
        int found = -1;
        for_positions_near(c, index, [&](int of_f) {
            const int to_e = to_one_before(of_f);
            if (found >= 0 || to_e <= to_c)
                return;
            const double added = ad + step(ring, c, ring[of_f]) + step(ring, node(to_e), b);
            const double removed = leg_[a] + leg_[c] + leg_[node(to_e)];
            if (added < removed * (1 - tolerances::least_gain))
                found = to_e;
        });
        if (found < 0)
            continue;
        moved.insert(moved.end(), {a, c, node(found)});
        // Any two of the three stretches may swap, so the depot's stays where it is.
        std::array cuts{at, wrapped(to_c), wrapped(found)};
        std::ranges::sort(cuts);
        const auto behind = ring.begin() + 1;
        std::rotate(behind + cuts[0], behind + cuts[1], behind + cuts[2]);
        renumber(ring, cuts[0] + 1);
        for (int joint : {cuts[0], cuts[0] + cuts[2] - cuts[1], cuts[2]})
            measure(ring, joint, joint + 1);
        return;
    }
}

} // namespace steinercut
