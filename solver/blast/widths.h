#pragma once

#include "preprocess/workspace.h"

namespace localsmt::engine {

// Bounds every variable to about 2^width values near zero, or more where an equation makes it a result of others.
// True if that took nothing from any domain.
bool bound_to_width(Workspace& workspace, std::size_t width);

// The same with one range for all variables, from zero up: that halves the values where none need be negative.
bool bound_to_naturals(Workspace& workspace, std::size_t width);

}  // namespace localsmt::engine
