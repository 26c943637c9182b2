// Named sets of generated instances.
#pragma once

#include <string_view>
#include <vector>

#include "generators/families.h"

namespace localsmt::generators {

// `demo` or `hard`; throws std::invalid_argument for any other name.
std::vector<Recipe> suite(std::string_view name);

}  // namespace localsmt::generators
