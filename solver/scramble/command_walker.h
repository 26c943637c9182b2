#pragma once

#include "scramble/names.h"
#include "scramble/tree.h"

namespace localsmt::engine::scrambling {

// Goes through the commands in order. One that it does not know stays in its place, and its arguments pass as terms.
void walk_commands(Tree& tree, Names& names);

}  // namespace localsmt::engine::scrambling
