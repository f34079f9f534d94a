#include "steinercut/pricing/prices.hpp"

#include "steinercut/graph/checked.hpp"

#include <cmath>
#include <numeric>

namespace steinercut {

Prices::Prices(const Fleet &fleet, std::span<const MasterRow *const> rows, Values duals)
    : fleet_(fleet), of_tail_(fleet.legs.size()), of_head_(fleet.legs.size()),
      of_pair_(std::size_t(fleet.legs.size()) * fleet.legs.size()), of_kind_(fleet.kinds.size()),
      shares_(fleet.job_count()) {
    require(duals.size() == fleet.jobs.size() + rows.size(), "expected a dual value for each row");
    for (double dual : duals)
        size_ = std::max(size_, std::abs(dual));
    for (int job = 0; job < fleet.job_count(); ++job)
        for (int station : fleet.jobs[job].stations)
            of_tail_[station] = of_head_[station] = -duals[job] / 2;
    // With the dearest cuts first, a comparison of two labels ends soonest.
    const Values of_rows = duals.subspan(fleet.jobs.size());
    Nodes order(rows.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](int row) { return of_rows[row]; });
    for (int row : order)
        if (of_rows[row] != 0)
            rows[row]->charge(of_rows[row], *this);
}

void Prices::charge(const LegRow &row, double dual) {
    const int size = fleet_.legs.size();
    require(row.station_count() == size && row.kind() < std::ssize(of_kind_),
            "the row is of another fleet");
    if (row.kind() != LegRow::any_kind) {
        of_kind_[row.kind()].emplace_back(row, dual);
        return;
    }
    // Few stations are outside class 0, so only their pairs need a number of their own.
    const LegRow::Weights &weights = row.weights_;
    Nodes heads;
    for (int station = 0; station < size; ++station) {
        of_tail_[station] -= dual * weights[row.tail_class_[station]][0];
        of_head_[station] -= dual * weights[0][row.head_class_[station]];
        if (row.head_class_[station])
            heads.push_back(station);
    }
    for (int tail = 0; tail < size; ++tail) {
        if (!row.tail_class_[tail])
            continue;
        const auto &own = weights[row.tail_class_[tail]];
        for (int head : heads) {
            const int other = row.head_class_[head];
            of_pair_[std::size_t(tail) * size + head] -=
                dual * (own[other] - own[0] - weights[0][other]);
        }
    }
}

void Prices::charge(const RankOneRow &row, double dual) {
    require(dual < 0, "a rank-1 cut has a positive dual value");
    require(std::ssize(penalties_) < most_cuts, "there are too many rank-1 cuts");
    const std::size_t word = penalties_.size() / word_bits;
    const Word bit = Word{1} << penalties_.size() % word_bits;
    penalties_.push_back(-dual);
    if (row.denominator == 3)
        thirds_[word] |= bit;
    for (std::size_t at = 0; at < row.jobs.size(); ++at) {
        Tally<most_words> &shares = shares_.at(row.jobs[at]);
        shares.some[word] |= bit;
        if (2 * row.shares[at] >= row.denominator)
            shares.much[word] |= bit;
    }
    if (row.never_forgets) {
        for (CutSet &cuts : remembered_)
            cuts[word] |= bit;
        return;
    }
    const std::size_t count = shares_.size();
    link_of_.resize(count * count);
    for (auto [job, other] : row.links) {
        int &link = link_of_.at(job * count + other);
        if (!link) {
            link = link_of_[other * count + job] = static_cast<int>(remembered_.size());
            remembered_.push_back(CutSet(remembered_.front()));
        }
        remembered_[link][word] |= bit;
    }
}

template <int Words> double Prices::penalties_of(const WalkColumns::Column &column) const {
    Tally<Words> tally;
    double sum = 0;
    int last = -1;
    for (int station : column.of_jobs()) {
        const int job = fleet_.job_at(station);
        forget(tally, remembered(last, job));
        sum += gather(tally, job);
        last = job;
    }
    return sum;
}

double Prices::reduced_cost(const WalkColumns::Column &column) const {
    double sum = column.cost;
    for (std::size_t at = 1; at < column.stations.size(); ++at)
        sum += of_leg(column.kind, column.stations[at - 1], column.stations[at]);
    if (word_count() == 0)
        return sum;
    return sum + (word_count() <= 2 ? penalties_of<2>(column) : penalties_of<most_words>(column));
}

} // namespace steinercut
