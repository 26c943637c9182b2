// Asks for a program's proof as VeryMax does. Invariants and the ranking function are templates with unknown
// coefficients; "these premises imply that" becomes "that is a combination of these", with unknown multipliers.
#pragma once

#include <optional>
#include <vector>

#include "generators/instance.h"
#include "generators/program.h"

namespace localsmt::generators {

class FarkasEncoder {
 public:
  // Declares the invariants' templates and bounds their coefficients.
  FarkasEncoder(Instance& instance, const Program& program);

  // Each call declares fresh multipliers. They satisfy the condition if the transition carries its proof, and are zero
  // otherwise.
  Term disabled(const Transition& transition);
  Term keeps(const Transition& transition, std::size_t invariant);
  Term non_increasing(const Transition& transition);
  Term decreasing(const Transition& transition);
  Term bounded(const Transition& transition);
  Term holds(const Assertion& assertion);
  // Some state satisfies the guards and the source's invariants: this rules out `false` as an invariant.
  Term feasible(const Transition& transition);
  // Some state satisfies the entry's guards and leads into the invariants.
  Term enterable();

 private:
  // The summands of each coefficient, and last those of the constant.
  using SymbolicForm = std::vector<Terms>;

  static SymbolicForm symbolic(const LinearForm& form);
  static SymbolicForm after(const SymbolicForm& form, const Transition& transition);
  SymbolicForm declare_template(const std::string& name, const LinearForm& planted);
  const SymbolicForm& ranking();
  SymbolicForm minus_ranking(SymbolicForm form);
  Term implies(const Transition& transition, const SymbolicForm& conclusion, const std::optional<Proof>& proof);
  Term satisfiable(const Transition& transition, const std::vector<SymbolicForm>& conditions);

  Instance& instance_;
  const Program& program_;
  std::vector<std::vector<SymbolicForm>> invariants_;
  SymbolicForm ranking_;
  std::size_t conditions_ = 0;
};

}  // namespace localsmt::generators
