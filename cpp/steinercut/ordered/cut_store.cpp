#include "steinercut/ordered/cut_store.hpp"

#include <algorithm>
#include <cmath>

namespace steinercut {

namespace {

/// Every cut is looked at for every point, so their number is limited as well as their bytes.
constexpr std::size_t most_cuts = 40'000;
constexpr std::size_t most_bytes = 100'000'000;
constexpr int byte_values = 256;
constexpr std::uint64_t hash_factor = 0x100000001b3;

} // namespace

CutStore::CutStore(int column_count)
    : capacity_(std::min(most_cuts, 1 + most_bytes / (column_count + 1))), columns_(column_count) {}

void CutStore::add(const Cut &cut) {
    std::uint64_t hash = std::uint64_t(std::abs(cut.rhs)) * hash_factor;
    double squared = 0;
    for (auto [column, coefficient] : cut.terms) {
        if (coefficient < 0 || coefficient >= byte_values)
            return;
        hash = (hash ^ (std::uint64_t(column) * byte_values + int(coefficient))) * hash_factor;
        squared += coefficient * coefficient;
    }
    if (!hashes_.insert(hash).second)
        return;
    const std::size_t index = added_++ % capacity_;
    if (index < entries_.size())
        hashes_.erase(entries_[index].hash);
    else
        entries_.emplace_back();
    entries_[index] = {float(cut.rhs), float(std::sqrt(std::max(squared, 1.0))), cut.family, hash};
    for (auto &column : columns_) {
        column.resize(entries_.size());
        column[index] = 0;
    }
    for (auto [column, coefficient] : cut.terms)
        columns_[column][index] = std::uint8_t(coefficient);
}

Cut CutStore::row(std::size_t index) const {
    Cut cut;
    cut.rhs = entries_[index].rhs;
    cut.family = entries_[index].family;
    for (int column = 0; column < std::ssize(columns_); ++column)
        if (columns_[column][index] > 0)
            cut.terms.push_back({column, double(columns_[column][index])});
    return cut;
}

Cuts CutStore::deepest(Values point, double least_depth, int most) const {
    const std::size_t count = entries_.size();
    std::vector<float> activity(count, 0);
    for (std::size_t column = 0; column < columns_.size(); ++column)
        if (const float value = float(point[column]); value > 0) {
            const std::uint8_t *coefficients = columns_[column].data();
            for (std::size_t index = 0; index < count; ++index)
                activity[index] += value * coefficients[index];
        }
    std::vector<std::pair<float, std::size_t>> ranked;
    for (std::size_t index = 0; index < count; ++index) {
        const float violation = entries_[index].rhs - activity[index];
        if (violation > least_depth * entries_[index].norm)
            ranked.push_back({violation / entries_[index].norm, index});
    }
    const auto end = ranked.begin() + std::min<std::ptrdiff_t>(most, std::ssize(ranked));
    std::partial_sort(ranked.begin(), end, ranked.end(), std::greater{});
    Cuts cuts;
    for (auto [depth, index] : std::span(ranked.begin(), end)) {
        cuts.push_back(row(index));
        cuts.back().violation = -cuts.back().slack(point);
    }
    return cuts;
}

} // namespace steinercut
