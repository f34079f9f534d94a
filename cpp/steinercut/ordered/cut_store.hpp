#pragma once

#include "steinercut/separators/cut.hpp"

#include <cstdint>
#include <unordered_set>

namespace steinercut {

/// Cuts with small whole coefficients, kept to be tried again at other points. Once the store is
/// full, each new cut replaces the oldest.
class CutStore {
  public:
    explicit CutStore(int column_count);

    /// Takes a normalised cut, unless it is known or has a coefficient that does not fit a byte.
    void add(const Cut &cut);
    /// Up to `most` cuts by falling depth, which is violation over norm, down to `least_depth`.
    Cuts deepest(Values point, double least_depth, int most) const;

  private:
    struct Entry {
        float rhs, norm;
        int family;
        std::uint64_t hash;
    };

    Cut row(std::size_t index) const;

    std::size_t capacity_;
    std::size_t added_ = 0;
    std::vector<Entry> entries_;
    /// The coefficients column by column, since a point has few columns that are not zero.
    std::vector<std::vector<std::uint8_t>> columns_;
    std::unordered_set<std::uint64_t> hashes_;
};

} // namespace steinercut
