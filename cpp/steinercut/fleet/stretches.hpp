#pragma once

#include "steinercut/fleet/draft.hpp"

#include <array>

namespace steinercut {

/// Shortens a tour by swapping two stretches that follow each other. That keeps the direction of
/// both, so it suits jobs that must be done in some order (Gambardella and Dorigo).
class Stretches {
  public:
    Stretches(const Fleet &fleet, Draft &draft)
        : fleet_(fleet), draft_(draft), settled_next_(fleet.legs.size(), Draft::nowhere) {}

    /// Swaps until nothing is gained at any leg that is new since the last call.
    void descend(int tour);

  private:
    bool improve_at(int tour, int first_cut);
    bool swap(int tour, std::array<int, 3> cuts);

    const Fleet &fleet_;
    Draft &draft_;
    /// For each station, the one that followed it when no swap was found there.
    Nodes settled_next_;
};

} // namespace steinercut
