#pragma once

#include "steinercut/cycles/class_cut.hpp"

namespace steinercut {

/// Sets the cut's shifts so that few of the reader's arcs have a coefficient, and returns how many.
/// Any shifts give the same cut, since they add multiples of equations.
int choose_sparse_form(ClassCut &cut, CutReader &reader, bool directed);

} // namespace steinercut
