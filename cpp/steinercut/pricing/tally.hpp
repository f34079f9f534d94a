#pragma once

#include <array>
#include <cstdint>

namespace steinercut {

using Word = std::uint64_t;
inline constexpr int word_bits = 64;

/// What a walk has gathered towards each rank-1 cut since it last paid for it, with a bit for each
/// cut. One third sets `some`. A half or two thirds set `much` as well.
template <int Words> struct Tally {
    std::array<Word, Words> some{}, much{};

    /// The cuts for which the two tallies add up to one or more.
    template <class Other> Word overflow(const Other &other, int word) const {
        return (some[word] & other.much[word]) | (much[word] & other.some[word]);
    }

    /// The cuts for which this tally is the larger.
    Word excess(const Tally &other, int word) const {
        return (some[word] & ~other.some[word]) | (much[word] & ~other.much[word]);
    }

    /// Keeps the fractional part of the sum. `thirds` are the cuts that count in thirds.
    template <class Other> void add(const Other &other, int word, Word thirds) {
        const Word full = overflow(other, word);
        const Word four_thirds = much[word] & other.much[word] & thirds;
        much[word] = ~full & (much[word] | other.much[word] | (some[word] & other.some[word]));
        some[word] = (~full & (some[word] | other.some[word])) | four_thirds;
    }
};

} // namespace steinercut
