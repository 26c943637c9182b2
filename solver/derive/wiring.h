// Finds the variables that the assertions define from others: by an equation, perhaps under a guard, or as the largest
// or smallest of several values. What is left are the inputs, and the demands on what follows from them.
#pragma once

#include <optional>
#include <span>
#include <stop_token>
#include <vector>

#include "term/junction.h"

namespace localsmt::engine {

struct Rule {
  // Among the cases whose guards hold.
  enum class Pick : std::uint8_t { kFirst, kLargest, kSmallest };
  struct Case {
    std::vector<SignedTerm> guards;
    TermId value;
  };

  std::vector<Case> cases;
  Pick pick = Pick::kFirst;
};

struct Wiring {
  // By variable number. An input has no cases.
  std::vector<Rule> rules;
  // Every term in use, each after all that its value needs.
  std::vector<TermId> order;
  // The conjuncts that the rules are expected to meet, and the others.
  std::vector<SignedTerm> presumed;
  std::vector<SignedTerm> demands;
};

// Nothing, unless most of the integer variables are defined, and some as a largest or smallest value.
std::optional<Wiring> find_wiring(const TermStore& terms, std::span<const TermId> assertions,
                                  const std::stop_token& stop);

}  // namespace localsmt::engine
