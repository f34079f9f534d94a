#pragma once

#include "steinercut/dp/table.hpp"

#include <algorithm>
#include <string_view>
#include <unordered_map>
#include <utility>

namespace steinercut::joining {

/// Numbers the lists of tags as they turn up.
class TagIndex {
  public:
    explicit TagIndex(std::vector<Tags> &lists) : lists_(lists) {}

    std::uint32_t number(const Tags &tags) {
        const auto [entry, added] = numbers_.try_emplace(tags, std::uint32_t(lists_.size()));
        if (added)
            lists_.push_back(tags);
        return entry->second;
    }

    /// Forgets the lists that none of the states uses, and gives the states their new numbers.
    void keep_only(std::vector<State> &states) {
        const std::vector<Tags> old = std::exchange(lists_, {Tags{}});
        numbers_.clear();
        for (State &state : states)
            if (state.signature.tags() != 0)
                state.signature.set_tags(number(old[state.signature.tags()]));
    }

  private:
    struct Hash {
        std::size_t operator()(const Tags &tags) const {
            return std::hash<std::string_view>{}(
                {reinterpret_cast<const char *>(&tags), sizeof tags});
        }
    };
    std::vector<Tags> &lists_;
    std::unordered_map<Tags, std::uint32_t, Hash> numbers_;
};

/// The cheapest state of each signature, in a hash table with linear probing.
class StateSet {
  public:
    void offer(const State &state) {
        const bool half_full = 2 * states.size() >= slots_.size();
        if (half_full)
            rehash(std::max(fewest_slots, growth * slots_.size()));
        int &slot = find(state.signature);
        if (slot < 0) {
            slot = static_cast<int>(states.size());
            states.push_back(state);
            return;
        }
        // At equal cost either serves, and the greater excess prunes more.
        State &known = states[slot];
        if (state.cost < known.cost || (state.cost == known.cost && state.excess > known.excess))
            known = state;
    }

    /// Keeps the `count` states of least excess, and returns the least excess of the others. There
    /// must be some others.
    double trim(std::size_t count, TagIndex &tags) {
        std::ranges::nth_element(states, states.begin() + count, {}, &State::excess);
        const double dropped = states[count].excess;
        states.resize(count);
        tags.keep_only(states);
        rehash(slots_.size());
        return dropped;
    }

    std::vector<State> states;

  private:
    // Both are powers of two, so that a mask can stand in for a division.
    static constexpr std::size_t fewest_slots = 32;
    static constexpr std::size_t growth = 4;

    /// The slot that holds the signature's index in `states`, or the empty one, -1, where it
    /// belongs.
    int &find(const Signature &signature) {
        const std::size_t wrap = slots_.size() - 1;
        for (std::size_t at = signature.hash();; ++at) {
            int &slot = slots_[at & wrap];
            if (slot < 0 || states[slot].signature == signature)
                return slot;
        }
    }

    void rehash(std::size_t slot_count) {
        slots_.assign(slot_count, -1);
        for (int index = 0; index < std::ssize(states); ++index)
            find(states[index].signature) = index;
    }

    std::vector<int> slots_;
};

} // namespace steinercut::joining
