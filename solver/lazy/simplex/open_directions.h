// Where the inequalities leave a direction open for ever, those that gain slack along it can be dropped: a solution of
// the others meets them too, once it is moved far enough (Bromberger, IJCAR 2018). What is left bounds every sum in it.
#pragma once

#include "preprocess/workspace.h"

namespace localsmt::engine {

// Passes like those of preprocess/passes.h, on the variables without bounds that stand only in linear unit clauses.
bool drop_open_directions(Workspace& workspace);
// Replaces them by as many as the inequalities have independent sums, mostly those very sums.
bool triangulate(Workspace& workspace);

}  // namespace localsmt::engine
