#pragma once

#include <memory>

#include "formula/proved_bounds.h"
#include "formula/searcher.h"

namespace localsmt::engine {

struct BlastOptions {
  std::uint64_t seed = 1;
  std::uint64_t memory_bytes = 0;  // 0: no limit
  // A variable or product with at most this many values gets the order encoding.
  std::int64_t max_rungs = 2;
  // Where given, each width starts from these bounds.
  const ProvedBounds* proved = nullptr;
  // Leaves out negative values wherever the domains allow.
  bool only_naturals = false;
};

// Bit-blasting at growing widths. `hint`, when not empty, seeds the phases; it and the formula outlive the search.
std::unique_ptr<Searcher> make_blast_search(const Formula& formula, const Assignment& hint,
                                            const BlastOptions& options);

}  // namespace localsmt::engine
