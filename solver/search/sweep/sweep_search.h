#pragma once

#include <memory>

#include "formula/searcher.h"

namespace localsmt::engine {

// Our own weighted local search. The formula has nothing unused in it, and outlives the search.
std::unique_ptr<Searcher> make_sweep_search(const Formula& formula, std::uint64_t seed);

}  // namespace localsmt::engine
