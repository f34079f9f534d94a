#include "steinercut/fleet/stretches.hpp"

namespace steinercut {

void Stretches::descend(int tour) {
    for (int at = 0; at + 1 < std::ssize(draft_.tours()[tour].stations); ++at) {
        const int from = draft_.tours()[tour].stations[at];
        const int to = draft_.tours()[tour].stations[at + 1];
        if (settled_next_[from] == to)
            continue;
        if (improve_at(tour, at))
            at = -1;
        else
            settled_next_[from] = to;
    }
}

// Cut c lies after station c. Each cut is joined to the far side of the next one round the tour.
// A swap that gains has a cut from which every partial sum gains, so the others are passed over.
bool Stretches::improve_at(int tour, int first_cut) {
    const Nodes stations = draft_.tours()[tour].stations;
    const int count = static_cast<int>(stations.size()) - 1;
    const auto gain = [&](int cut, int next) {
        return fleet_.legs.cost(stations[cut], stations[cut + 1]) -
               fleet_.legs.cost(stations[cut], stations[next + 1]);
    };
    const auto after = [&](int cut) { return cut + 1 == count ? 0 : cut + 1; };
    for (int second = after(first_cut); second != first_cut; second = after(second)) {
        const double opening = gain(first_cut, second);
        for (int third = after(second); opening > 0 && third != first_cut; third = after(third)) {
            const double so_far = opening + gain(second, third);
            if (so_far > 0 && so_far + gain(third, first_cut) > 0 &&
                swap(tour, {first_cut, second, third}))
                return true;
        }
    }
    return false;
}

bool Stretches::swap(int tour, std::array<int, 3> cuts) {
    std::ranges::sort(cuts);
    const auto [begin, middle, end] = cuts;
    const Draft::Tour &own = draft_.tours()[tour];
    for (int later = middle; later < end; ++later)
        for (int earlier = middle - 1; earlier >= begin; --earlier)
            if (fleet_.precedes(own.jobs[earlier], own.jobs[later]))
                return false;
    Nodes jobs = own.jobs;
    std::rotate(jobs.begin() + begin, jobs.begin() + middle, jobs.begin() + end);
    return draft_.assign(tour, own.kind, std::move(jobs), own.cost);
}

} // namespace steinercut
