#pragma once

#include "steinercut/dp/decomposition.hpp"
#include "steinercut/dp/walk_rules.hpp"

#include <array>
#include <bit>
#include <cstdint>

namespace steinercut {

/// What the rest of a tour needs to know about its part within a cluster of edges: which boundary
/// nodes have odd degree, and which are joined. Of all parts that look alike, a cheapest serves.
///
/// A node is named by its position in the boundary. Its label is one more than the first position
/// of its component. Label zero is a Steiner node that is not in use, or a terminal that is not yet
/// joined to another boundary node or a depot.
///
/// Example. The cluster is the path b - a - d - e, with terminals a and d inside and the Steiner
/// nodes (b, e) as its boundary. A tour can use it in five ways:
///
///     crossings of ba, ad, de    labels    odd
///           1   1   1             1 1      b, e    passes through
///           2   2   2             1 1      -       goes through and back
///           2   2   0             1 0      -       serves both from b
///           0   2   2             0 2      -       serves both from e
///           2   0   2             1 2      -       serves one from each side
class Signature {
  public:
    int label(int position) const {
        const std::uint64_t word = labels_[position / labels_per_word];
        return static_cast<int>((word >> label_shift(position)) & label_mask);
    }
    /// The position's label must still be zero.
    void set_label(int position, std::uint64_t label) {
        labels_[position / labels_per_word] |= label << label_shift(position);
    }
    /// The label of the component whose first boundary node is at `position`.
    static constexpr int label_from(int position) { return position + 1; }

    bool is_odd(int position) const { return ((counts_ >> position) & 1) != 0; }
    /// How many of the counted opening edges are in use.
    int openings() const { return static_cast<int>(counts_ >> openings_shift); }
    /// `odd` has a bit for each position of odd degree.
    void set_counts(std::uint32_t odd, int openings) {
        counts_ = odd | (static_cast<std::uint32_t>(openings) << openings_shift);
    }

    /// The components' tags, as an index into the table's list. Zero is no tags at all.
    std::uint32_t tags() const { return tags_; }
    void set_tags(std::uint32_t index) { tags_ = index; }

    /// Leaves out the tags, whose numbers change when a table is trimmed.
    std::uint32_t hash() const {
        // Multiplying by a large odd number stirs all bits into the upper half.
        constexpr std::uint64_t first_stir = 0x9e3779b97f4a7c15;
        constexpr std::uint64_t second_stir = 0xbf58476d1ce4e5b9;
        const std::uint64_t of_labels = (labels_[0] ^ std::rotl(labels_[1], 29)) * first_stir;
        const std::uint64_t folded = of_labels ^ (of_labels >> 32);
        return static_cast<std::uint32_t>(((folded ^ counts_) * second_stir) >> 32);
    }

    bool operator==(const Signature &) const = default;

  private:
    static constexpr int label_bits = 5;
    static constexpr std::uint64_t label_mask = (1 << label_bits) - 1;
    static constexpr int labels_per_word = 64 / label_bits;
    static constexpr int openings_shift = Decomposition::widest;
    static_assert(Decomposition::widest <= 2 * labels_per_word);

    static constexpr int label_shift(int position) {
        return (position % labels_per_word) * label_bits;
    }

    std::array<std::uint64_t, 2> labels_{};
    /// A parity bit per position, and above them the number of openings.
    std::uint32_t counts_ = 0;
    std::uint32_t tags_ = 0;
};

/// What a component has to do with the depots: bit i says that it meets barrier i an odd number of
/// times, and `meets_depot` that it meets any barrier or anchor at all.
using Tag = std::uint16_t;
inline constexpr Tag meets_depot = 1 << WalkRules::most_barriers;

/// The tag of the component that starts at each position.
using Tags = std::array<Tag, Decomposition::widest>;

} // namespace steinercut
