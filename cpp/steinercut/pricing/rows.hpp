#pragma once

#include "steinercut/fleet/fleet.hpp"
#include "steinercut/pricing/columns.hpp"

#include <array>

// The left sides of a master problem's rows, other than those that have each job done once.
namespace steinercut {

class Prices;

class MasterRow {
  public:
    virtual ~MasterRow() = default;
    virtual double coefficient(const Fleet &fleet, const WalkColumns::Column &column) const = 0;
    /// Takes the dual value times the coefficient off the price of every walk.
    virtual void charge(double dual, Prices &prices) const = 0;
};

/// A sum over a walk's legs. Each station is in one of three classes as a leg's tail, and in one as
/// its head, and a leg weighs by the classes of its ends. A leg within class 0 weighs nothing.
class LegRow : public MasterRow {
  public:
    static constexpr int class_count = 3;
    static constexpr int any_kind = -1;
    using Weights = std::array<std::array<double, class_count>, class_count>;

    LegRow(Nodes tail_class, Nodes head_class, const Weights &weights, int kind);

    double coefficient(const Fleet &fleet, const WalkColumns::Column &column) const override;
    void charge(double dual, Prices &prices) const override;

    int kind() const { return kind_; }
    int station_count() const { return static_cast<int>(tail_class_.size()); }
    double weight(int tail, int head) const {
        return weights_[tail_class_[tail]][head_class_[head]];
    }

  private:
    friend class Prices;

    std::vector<std::uint8_t> tail_class_, head_class_;
    Weights weights_;
    /// Only walks of this kind of vehicle count.
    int kind_;
};

/// Each of a few jobs has a share, and a route counts for the sum of its shares, rounded down.
/// Every job is done at most once, so a plan counts for at most the sum of all shares, rounded
/// down.
///
/// A walk forgets what it has gathered on any leg between jobs that is not a link. That only lowers
/// its coefficient, and lets far more labels beat each other (Pecin, Pessoa, Poggi and Uchoa).
class RankOneRow : public MasterRow {
  public:
    /// Two jobs in either order, with the smaller number first.
    using Link = std::pair<int, int>;

    /// In increasing order.
    Nodes jobs;
    /// For each job, the numerator of its share, which is below the denominator.
    Nodes shares;
    /// 2 or 3.
    int denominator = 2;
    /// In increasing order.
    std::vector<Link> links;
    bool never_forgets = false;

    int share_of(int job) const;
    int limit() const;
    bool is_link(int job, int other) const;

    double coefficient(const Fleet &fleet, const WalkColumns::Column &column) const override;
    void charge(double dual, Prices &prices) const override;
};

/// In CSR form.
struct Coefficients {
    Nodes starts{0}, positions;
    std::vector<double> values;
};

/// A list for each column. With `with_jobs`, the rows of the jobs come before the given ones.
Coefficients coefficients_of(const Fleet &fleet, const WalkColumns &columns,
                             std::span<const MasterRow *const> rows, bool with_jobs);

} // namespace steinercut
