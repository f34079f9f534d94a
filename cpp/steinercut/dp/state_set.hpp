#pragma once

#include "steinercut/dp/table.hpp"

#include <algorithm>
#include <bit>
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
            if (state.signature.tags)
                state.signature.tags = number(old[state.signature.tags]);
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

/// The cheapest state of each signature.
class StateSet {
  public:
    void offer(const State &state) {
        if (2 * states.size() >= slots_.size())
            rehash(std::max<std::size_t>(32, 4 * slots_.size()));
        int &slot = find(state.signature);
        if (slot < 0) {
            slot = static_cast<int>(states.size());
            states.push_back(state);
        } else if (State &known = states[slot];
                   state.cost < known.cost ||
                   (state.cost == known.cost && state.excess > known.excess)) {
            known = state;
        }
    }

    /// Keeps the `count` states of least excess, and returns the least excess of the others.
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
    int &find(const Signature &signature) {
        std::uint64_t hash =
            (signature.labels[0] ^ std::rotl(signature.labels[1], 29)) * 0x9e3779b97f4a7c15;
        hash = (hash ^ hash >> 32 ^ signature.odd) * 0xbf58476d1ce4e5b9;
        for (std::size_t at = hash >> 32;; ++at)
            if (int &slot = slots_[at & (slots_.size() - 1)];
                slot < 0 || states[slot].signature == signature)
                return slot;
    }

    void rehash(std::size_t slot_count) {
        slots_.assign(slot_count, -1);
        for (int index = 0; index < std::ssize(states); ++index)
            find(states[index].signature) = index;
    }

    std::vector<int> slots_;
};

} // namespace steinercut::joining
