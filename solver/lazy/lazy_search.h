#pragma once

#include <memory>

#include "formula/proved_bounds.h"
#include "formula/searcher.h"
#include "lazy/habits.h"

namespace localsmt::engine {

// Clause learning proposes the Boolean skeleton, and an exact check completes it or explains why it cannot: negative
// cycles for differences, counting for sums of Booleans, simplex for the rest, with products split into linear cases.
// The formula outlives the search.
std::unique_ptr<Searcher> make_lazy_search(const Formula& formula, std::uint64_t seed, ProvedBounds* shared = nullptr,
                                           Habits habits = {});
// The same, leaning on the linear relaxation: sums of 0..1 variables go to the simplex too, and products get lemmas in
// place of cases. That suits a formula that has no model.
std::unique_ptr<Searcher> make_relaxed_search(const Formula& formula, std::uint64_t seed,
                                              ProvedBounds* shared = nullptr);

}  // namespace localsmt::engine
