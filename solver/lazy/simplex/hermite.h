// Two uses of the Hermite normal form: a change of integer variables after which each plane has one more of them.
#pragma once

#include <optional>
#include <stop_token>
#include <vector>

#include "term/integer.h"

namespace localsmt::engine {

// Dense: a coefficient for each variable.
struct Plane {
  std::vector<Integer> coefficients;
  Integer value;
};

// Cuts from proofs (Dillig, Dillig and Aiken, CAV 2009). Where the equations that fix a vertex have no integer
// solution, their Hermite normal form shows an integer sum of the variables that they force between two integers.
// Branching on that sum cuts off the whole flat, where branching on a variable may walk along it without end.
//
// The planes are independent, and each is the border of `sum <= value`. Returns a sum that on the first few of them
// lies strictly between the returned value and the next; nothing if there is none, or its numbers grow too long.
std::optional<Plane> find_lattice_gap(std::vector<Plane> planes, std::size_t& work);

// Each old variable as a sum of new ones, in which the first independent planes are as plain as they can be.
std::vector<std::vector<Integer>> triangular_basis(std::vector<Plane> planes, const std::stop_token& stop);

}  // namespace localsmt::engine
