#pragma once

#include <algorithm>

#include "strategy/solve.h"

namespace localsmt::engine {

// What remains of `max_steps`, of which 0 means no limit.
inline std::int64_t steps_left(const SolveOptions& options, const SolveStats& stats) {
  const std::uint64_t limit = std::min<std::uint64_t>(options.max_steps - 1, INT64_MAX - 1) + 1;
  return static_cast<std::int64_t>(limit - std::min(limit, stats.steps));
}

}  // namespace localsmt::engine
