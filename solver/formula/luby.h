// How long to go on before the next restart, when nothing is known of how long a search needs.
#pragma once

#include <concepts>

namespace localsmt::engine {

// 1, 2, 1, 4, 1, 2, 1, 8, ... from round 1 on: the lengths of Luby's sequence, in another order.
template <std::integral Count>
constexpr Count luby(Count round) {
  return round & (~round + 1);
}

}  // namespace localsmt::engine
