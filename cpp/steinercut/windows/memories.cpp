#include "steinercut/windows/memories.hpp"

#include <algorithm>

namespace steinercut {

Memories::Memories(const Timetable &timetable, int count) : lists_(timetable.size()) {
    for (int stop = 1; stop < timetable.size(); ++stop) {
        std::vector<std::pair<double, int>> near;
        for (int other = 1; other < timetable.size(); ++other) {
            const auto &there = timetable.paths(stop, other);
            const auto &back = timetable.paths(other, stop);
            if (other != stop && !there.empty() && !back.empty())
                near.push_back({there.front().cost + back.front().cost, other});
        }
        std::ranges::sort(near);
        near.resize(std::min<std::size_t>(near.size(), std::clamp(count, 0, longest_list)));
        for (auto [cost, other] : near)
            lists_[stop].push_back(other);
    }
}

Memories::Mask Memories::bit(int stop, int other) const {
    const auto place = std::ranges::find(lists_[stop], other);
    return place == lists_[stop].end() ? 0 : 1 << (place - lists_[stop].begin());
}

bool Memories::forbid_cycles(const Nodes &walk, int most) {
    std::vector<std::pair<int, int>> cycles;
    std::vector<int> last_seen(lists_.size(), -1);
    for (int at = 0; at < std::ssize(walk); ++at) {
        if (last_seen[walk[at]] >= 0)
            cycles.push_back({at - last_seen[walk[at]], at});
        last_seen[walk[at]] = at;
    }
    std::ranges::sort(cycles);
    bool grown = false;
    for (auto [length, end] : cycles) {
        const int repeated = walk[end];
        const auto between = std::span(walk).subspan(end - length + 1, length - 1);
        const auto has_room = [&](int stop) {
            return bit(stop, repeated) || std::ssize(lists_[stop]) < std::min(most, longest_list);
        };
        if (!std::ranges::all_of(between, has_room))
            continue;
        for (int stop : between) {
            if (!bit(stop, repeated)) {
                lists_[stop].push_back(repeated);
                grown = true;
            }
        }
    }
    return grown;
}

Memories::Step::Step(const Memories &memories, int from, int to) : target_(memories.bit(from, to)) {
    kept_[0].fill(memories.bit(to, from));
    const Nodes &list = memories.list(from);
    for (int index = 0; index < std::ssize(list); ++index) {
        const Mask becomes = memories.bit(to, list[index]);
        for (int value = 0; becomes && value < 16; ++value)
            if (value >> index % 4 & 1)
                kept_[index / 4][value] |= becomes;
    }
}

} // namespace steinercut
