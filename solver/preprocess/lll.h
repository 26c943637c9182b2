// Lenstra-Lenstra-Lovasz basis reduction, and Babai's rounding in the reduced basis.
#pragma once

#include <cstdint>
#include <stop_token>
#include <vector>

namespace localsmt::engine {

// All in multiples of the given vectors.
struct ReducedBasis {
  std::vector<std::vector<std::int64_t>> vectors;
  std::vector<std::int64_t> near_target;
};

// The vectors are independent, and of one length; `target` is in multiples of them. Floating point only guides the
// choice of steps: the result is always a basis of the same lattice.
ReducedBasis reduce_basis(const std::vector<std::vector<double>>& vectors, const std::vector<double>& target,
                          const std::stop_token& stop);

}  // namespace localsmt::engine
