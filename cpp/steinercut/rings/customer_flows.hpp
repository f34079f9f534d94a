#pragma once

#include "steinercut/flow/max_flow.hpp"
#include "steinercut/rings/ring_point.hpp"
#include "steinercut/team.hpp"

namespace steinercut {

/// Calls `search(index, flow)` for each position among the customers, until the deadline passes.
/// Each of the point's threads has a copy of the flow, so the search must write to no shared place.
template <class Search>
void search_from_each_customer(const RingPoint &point, const MaxFlow &flow, Search search) {
    // So many flows take far longer than starting a thread.
    constexpr double flows_per_thread = 40;
    const int count = static_cast<int>(point.model.customers().size());
    Team team(threads_for(count, flows_per_thread, point.threads));
    team.share_out(team.size(), [&](int first, int) {
        MaxFlow own = flow;
        for (int index = first; index < count && !point.deadline.expired(); index += team.size())
            search(index, own);
    });
}

} // namespace steinercut
