// The assertions as a flat conjunction, with the groups of terms that must all differ set apart.
#pragma once

#include <span>
#include <vector>

#include "term/junction.h"

namespace localsmt::engine {

struct Conjuncts {
  // From `distinct`, and from cliques of disequalities.
  std::vector<std::vector<TermId>> groups;
  std::vector<SignedTerm> others;
  // The disequalities that the groups stand for. Cliques overlap, so their sizes do not tell.
  std::size_t pairs = 0;
};

// Smaller groups are left as they were written.
inline constexpr std::size_t kLeastGroup = 4;

Conjuncts split_conjuncts(const TermStore& terms, std::span<const TermId> assertions);

}  // namespace localsmt::engine
