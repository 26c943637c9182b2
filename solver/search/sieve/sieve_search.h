// For an equation f(x, y) + g(z) = 0 in which x + y or x - y is a factor of f. That factor d then divides g(z), which
// leaves few z for each d, and one equation for x. So values up to B cost about B log B, where trying two variables
// costs B squared. Heath-Brown, and later Booker, found sums of cubes in this way.
#pragma once

#include <memory>

#include "formula/searcher.h"

namespace localsmt::engine {

// Whether the formula has three variables and such an equation.
bool can_sieve(const Formula& formula);
// Nothing unless it has. The formula outlives the search.
std::unique_ptr<Searcher> make_sieve_search(const Formula& formula);

}  // namespace localsmt::engine
