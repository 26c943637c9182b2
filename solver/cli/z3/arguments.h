// The command line of `localsmt-z3`. Z3 writes -flag:value and key=value, which no parsing library reads.
#pragma once

#include "cli/arguments.h"

namespace localsmt::engine {

// As parse_arguments.
std::variant<Arguments, int> parse_z3_arguments(int argc, const char* const* argv);

}  // namespace localsmt::engine
