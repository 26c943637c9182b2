// A linear inequality over ladders as a reduced decision diagram, on which unit propagation finds every implied bound.
// It is the order encoding for two or three terms, and a sequential counter for a cardinality constraint.
#pragma once

#include <span>

#include "blast/ladder.h"

namespace localsmt::engine {

struct ScaledLadder {
  const Ladder* ladder;
  std::int64_t coefficient;
};

// An upper estimate of the clauses that imply_at_most() would write.
double diagram_size(std::span<const ScaledLadder> sum, std::int64_t bound);

// Adds `condition -> sum <= bound`. No partial sum leaves 62 bits.
void imply_at_most(Cnf& cnf, Bit condition, std::span<const ScaledLadder> sum, std::int64_t bound);

}  // namespace localsmt::engine
