#include "steinercut/pricing/rows.hpp"

#include "steinercut/graph/checked.hpp"
#include "steinercut/pricing/prices.hpp"

#include <numeric>
#include <utility>

namespace steinercut {

LegRow::LegRow(Nodes tail_class, Nodes head_class, const Weights &weights, int kind)
    : tail_class_(tail_class.begin(), tail_class.end()),
      head_class_(head_class.begin(), head_class.end()), weights_(weights), kind_(kind) {
    const auto is_class = [](int number) { return 0 <= number && number < class_count; };
    require(tail_class.size() == head_class.size() && std::ranges::all_of(tail_class, is_class) &&
                std::ranges::all_of(head_class, is_class),
            "expected two classes for each station");
    require(weights[0][0] == 0, "a leg within class 0 must weigh nothing");
}

double LegRow::coefficient(const Fleet &, const WalkColumns::Column &column) const {
    if (kind_ != any_kind && kind_ != column.kind)
        return 0;
    double sum = 0;
    for (std::size_t at = 1; at < column.stations.size(); ++at)
        sum += weight(column.stations[at - 1], column.stations[at]);
    return sum;
}

void LegRow::charge(double dual, Prices &prices) const { prices.charge(*this, dual); }

int RankOneRow::share_of(int job) const {
    for (std::size_t at = 0; at < jobs.size(); ++at)
        if (jobs[at] == job)
            return shares[at];
    return 0;
}

int RankOneRow::limit() const { return std::reduce(shares.begin(), shares.end()) / denominator; }

bool RankOneRow::is_link(int job, int other) const {
    return never_forgets || std::ranges::binary_search(links, Link(std::minmax(job, other)));
}

double RankOneRow::coefficient(const Fleet &fleet, const WalkColumns::Column &column) const {
    int total = 0;
    for (int station : column.of_jobs())
        total += share_of(fleet.job_at(station));
    if (total < denominator || never_forgets)
        return total / denominator;
    int paid = 0;
    int gathered = 0;
    int last = -1;
    for (int station : column.of_jobs()) {
        const int job = fleet.job_at(station);
        if (gathered && !is_link(last, job))
            gathered = 0;
        gathered += share_of(job);
        paid += gathered / denominator;
        gathered %= denominator;
        last = job;
    }
    return paid;
}

void RankOneRow::charge(double dual, Prices &prices) const { prices.charge(*this, dual); }

Coefficients coefficients_of(const Fleet &fleet, const WalkColumns &columns,
                             std::span<const MasterRow *const> rows, bool with_jobs) {
    Coefficients found;
    const auto add = [&](int position, double value) {
        if (value != 0) {
            found.positions.push_back(position);
            found.values.push_back(value);
        }
    };
    Nodes visits(fleet.job_count());
    const int first_row = with_jobs ? fleet.job_count() : 0;
    for (int at = 0; at < columns.size(); ++at) {
        const WalkColumns::Column column = columns[at];
        if (with_jobs) {
            for (int station : column.of_jobs())
                ++visits[fleet.job_at(station)];
            for (int station : column.of_jobs())
                add(fleet.job_at(station), std::exchange(visits[fleet.job_at(station)], 0));
        }
        for (int row = 0; row < std::ssize(rows); ++row)
            add(first_row + row, rows[row]->coefficient(fleet, column));
        found.starts.push_back(static_cast<int>(found.positions.size()));
    }
    return found;
}

} // namespace steinercut
