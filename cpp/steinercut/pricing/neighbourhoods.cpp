#include "steinercut/pricing/neighbourhoods.hpp"

namespace steinercut {

namespace {
/// A cycle is likely where there and back is cheap.
double round_trip(const Fleet &fleet, int job, int other) {
    double least = infinity;
    for (int here : fleet.jobs[job].stations)
        for (int there : fleet.jobs[other].stations)
            least = std::min(least, fleet.legs.cost(here, there) + fleet.legs.cost(there, here));
    return least;
}

std::vector<Nodes> nearest(const Fleet &fleet, int size) {
    std::vector<Nodes> lists(fleet.job_count() + 1);
    for (int job = 0; job < fleet.job_count(); ++job) {
        std::vector<std::pair<double, int>> others;
        for (int other = 0; other < fleet.job_count(); ++other)
            if (other != job)
                others.emplace_back(round_trip(fleet, job, other), other);
        const auto end = others.begin() + std::min<int>(size, others.size());
        std::partial_sort(others.begin(), end, others.end());
        for (auto other = others.begin(); other != end; ++other)
            lists[job + 1].push_back(other->second + 1);
    }
    return lists;
}
} // namespace

Neighbourhoods::Neighbourhoods(const Fleet &fleet, int size)
    : fleet_(fleet), memories_(nearest(fleet, std::clamp(size, 0, Memories::longest_list))) {
    make_steps();
}

void Neighbourhoods::make_steps() {
    steps_.clear();
    steps_.reserve(std::size_t(memories_.size()) * memories_.size());
    for (int from = 0; from < memories_.size(); ++from)
        for (int to = 0; to < memories_.size(); ++to)
            steps_.emplace_back(memories_, from, to);
}

bool Neighbourhoods::forbid_cycles(const WalkColumns &columns, int most) {
    bool has_grown = false;
    for (int at = 0; at < columns.size(); ++at) {
        Nodes stops;
        for (int station : columns[at].of_jobs())
            stops.push_back(fleet_.job_at(station) + 1);
        has_grown |= memories_.forbid_cycles(stops, most);
    }
    if (has_grown)
        make_steps();
    return has_grown;
}

bool Neighbourhoods::allows(const WalkColumns::Column &column) const {
    Memories::Mask memory = 0;
    int last = -1;
    for (int station : column.of_jobs()) {
        const Memories::Step &next = step(last, fleet_.job_at(station));
        if (!next.is_allowed(memory))
            return false;
        memory = next(memory);
        last = fleet_.job_at(station);
    }
    return true;
}

} // namespace steinercut
