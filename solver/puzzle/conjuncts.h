// The assertions as a flat conjunction, with the groups of terms that must all differ set apart.
#pragma once

#include <span>
#include <vector>

#include "term/term_store.h"

namespace localsmt::engine {

// A Boolean term, and the truth that it must have.
struct Conjunct {
  TermId term{};
  bool truth = true;
};

struct Conjuncts {
  // From `distinct`, and from cliques of disequalities.
  std::vector<std::vector<TermId>> groups;
  std::vector<Conjunct> others;
};

// Smaller groups are left as they were written.
inline constexpr std::size_t kLeastGroup = 4;

Conjuncts split_conjuncts(const TermStore& terms, std::span<const TermId> assertions);

}  // namespace localsmt::engine
