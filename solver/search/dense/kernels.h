// The vector loops over one variable's column of a dense system. Every value is an integer that its lane holds exactly,
// so all instruction sets give the same results.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace localsmt::engine {

// Arrays are padded to a multiple of this, with rows of no weight.
inline constexpr std::size_t kRowPadding = 8;
// An excess stays below this, before a move and after it, and all weights together below kMaxTotalWeight.
inline constexpr std::int64_t kMaxExcess = 1 << 21;
inline constexpr std::int64_t kMaxTotalWeight = 1 << 29;

// Row i holds where `excesses[i] + rates[i] * delta <= 0`.
struct DenseColumn {
  std::size_t size;
  const float* rates;
  const float* excesses;
  const std::int32_t* weights;
  // What a row that stays false earns for coming closer: its weight, or nothing.
  const std::int32_t* rewards;
};

struct ColumnGain {
  // The weight of the rows that become true, less that of those that become false.
  std::int32_t weight;
  // The rewards of the rows that stay false and come closer, less those of the ones that recede.
  std::int32_t approach;
  // What the rows that are false after the move, and come closer, could still add to twice the weight plus the
  // approach.
  std::int32_t further;
};

struct FarGain {
  double weight;
  // By how much the weighted sum of the positive excesses falls.
  double distance;
};

// Past `delta`, row i changes its truth after `offsets[i]` more units, which makes the cost `changes[i]` higher.
struct Crossings {
  std::int32_t* offsets;
  std::int32_t* changes;
  std::size_t count = 0;
  // By this offset, rows that become false have cost more than was allowed; INT32_MAX if they never do.
  std::int32_t horizon = 0;
};

struct Kernels {
  const char* name;
  ColumnGain (*gain)(const DenseColumn& column, float delta);
  // On doubles, in place of the column's excesses, so they may pass kMaxExcess.
  FarGain (*far_gain)(const DenseColumn& column, const double* excesses, double delta);
  // Lists those before the horizon, in the order of the rows. Costs are twice the weights, less the rewards earned.
  void (*find_crossings)(const DenseColumn& column, float delta, std::int32_t allowed, Crossings& crossings);
};

// Those that this processor can run, the fastest first.
const std::vector<Kernels>& supported_kernels();

}  // namespace localsmt::engine
