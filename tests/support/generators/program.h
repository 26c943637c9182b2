// Random integer programs that come with their proofs. The invariants and the ranking function are drawn first. Each
// transition then gets the guards that make its conditions follow by Farkas' lemma, hidden among others.
#pragma once

#include <optional>
#include <vector>

#include "generators/linear_form.h"
#include "generators/random.h"

namespace localsmt::generators {

struct Guard {
  LinearForm form;
  bool is_equality = false;
};

// Farkas multipliers; those beyond the end of a list are zero.
struct Proof {
  Values of_guards;
  Values of_invariants;
};

struct Transition {
  std::optional<std::size_t> source;  // none for the entry
  std::size_t target = 0;
  std::vector<Guard> guards;
  std::vector<LinearForm> update;  // the new value of each variable
  Values witness;                  // a state that satisfies the source's invariants and, unless disabled, the guards

  std::optional<Proof> disabled;   // the guards contradict the source's invariants
  std::vector<Proof> consecution;  // one for each invariant of the target, unless disabled
  std::optional<Proof> non_increasing;
  std::optional<Proof> decreasing;
  std::optional<Proof> bounded;
};

struct Assertion {
  Transition path;
  LinearForm claim;
  Proof proof;
};

struct ProgramShape {
  std::size_t variables;
  std::size_t locations;
  std::size_t invariants;  // at each location
  std::size_t loops;       // transitions between locations; at least one for each location
  std::size_t exits;
  bool ranked;
};

struct Program {
  // Forms have a coefficient for each variable, and then for each of a few nondeterministic inputs.
  std::size_t variables = 0;
  std::vector<std::vector<LinearForm>> invariants;  // by location; coefficients are -1, 0 or 1
  LinearForm ranking;                               // of a ranked program
  Transition entry;                                 // into location 0
  std::vector<Transition> loops;                    // in a ranked program, at least one is decreasing and bounded
  std::vector<Transition> exits;                    // all disabled
  std::vector<Assertion> assertions;                // one for each location
};

Program draw_program(const ProgramShape& shape, Random& random);

}  // namespace localsmt::generators
