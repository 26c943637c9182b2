// Splits a formula into parts that share no variable, each a formula of its own with nothing unused in it. Apart, a
// hard part cannot disturb a solved one, and each gets the strategies that suit it.
#pragma once

#include <stop_token>
#include <vector>

#include "formula/assignment.h"
#include "formula/formula.h"

namespace localsmt::engine {

struct Part {
  Formula formula;
  // Each of the part's variables in the whole formula.
  Table<VarId, VarId> origin;

  void copy_back(const Assignment& own, Assignment& whole) const {
    for (const VarId var : origin.ids()) whole[origin[var]] = own[var];
  }
  // The part's share of `whole`, which may lack the later variables. Nothing, if it is empty.
  Assignment own_values(const Assignment& whole) const;
};

// The smallest part first. Very small components share a part, so that there are never many.
std::vector<Part> split_components(const Formula& formula, const std::stop_token& stop);
// The whole formula as one part.
Part compact(const Formula& formula, const std::stop_token& stop);

}  // namespace localsmt::engine
