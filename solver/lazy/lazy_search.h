#pragma once

#include <memory>

#include "formula/searcher.h"

namespace localsmt::engine {

// Clause learning proposes the Boolean skeleton, and an exact check completes it or explains why it cannot: negative
// cycles for differences, counting for sums of Booleans, simplex for the rest, with products split into linear cases.
// The formula outlives the search.
std::unique_ptr<Searcher> make_lazy_search(const Formula& formula, std::uint64_t seed);

}  // namespace localsmt::engine
