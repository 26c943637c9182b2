// The divisors of an integer, by Pollard's rho: it finds a factor p in about the square root of p steps.
#pragma once

#include <cstdint>
#include <stop_token>
#include <vector>

#include "term/integer.h"

namespace localsmt::engine {

// Positive divisors of a value that is not zero, at most `most` of them. A factor that `steps` steps do not split is
// taken for a prime, so some may be missing.
std::vector<Integer> find_divisors(const Integer& value, std::int64_t steps, std::size_t most,
                                   const std::stop_token& stop);

}  // namespace localsmt::engine
