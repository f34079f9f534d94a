#include "steinercut/labelling/memories.hpp"

#include <algorithm>

namespace steinercut {

Memories::Mask Memories::bit(int stop, int other) const {
    const auto place = std::ranges::find(lists_[stop], other);
    return place == lists_[stop].end() ? 0 : Mask{1} << (place - lists_[stop].begin());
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

Memories::Step::Step(const Memories &memories, int from, int to)
    : target_(memories.bit(from, to)), source_(memories.bit(to, from)) {
    const Nodes &list = memories.list(from);
    for (int index = 0; index < std::ssize(list); ++index)
        if (const Mask after = memories.bit(to, list[index])) {
            kept_ |= Mask{1} << index;
            becomes_[index] = static_cast<std::uint8_t>(std::countr_zero(after));
        }
}

} // namespace steinercut
