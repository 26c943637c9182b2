#pragma once

#include "preprocess/workspace.h"

namespace localsmt::engine {

// Bounds every variable to about 2^width values near zero, or more where an equation makes it a result of others.
// True if that took nothing from any domain.
bool bound_to_width(Workspace& workspace, std::size_t width);

}  // namespace localsmt::engine
