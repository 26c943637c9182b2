#include "generators/families.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <stdexcept>

namespace localsmt::generators {

std::span<const Family> families() {
  static constexpr auto kFamilies = std::to_array<Family>({
      {"queens", "QF_IDL", "SIZE queens on a board of that side", 4, 2000, queens},
      {"job-shop", "QF_IDL", "SIZE jobs on up to 15 machines, with a tight deadline", 2, 200, job_shop},
      {"temporal", "QF_IDL", "a disjunctive temporal problem over SIZE time points", 4, 1000000, temporal},
      {"transitions", "QF_IDL", "a Boolean-heavy transition system, unrolled SIZE steps", 2, 500, transition_system},
      {"hamiltonian", "QF_IDL", "a cycle through SIZE vertices of four arcs each, with ranks", 6, 100000,
       hamiltonian_cycle},
      {"knight", "QF_IDL", "a knight's tour on a board of side SIZE, with ranks", 5, 60, knights_tour},
      {"interleaving", "QF_IDL", "SIZE steps of four threads on shared memory", 4, 400, interleaving},
      {"dense-linear", "QF_LIA", "2 SIZE inequalities, each over all SIZE variables", 4, 2000, dense_linear},
      {"sparse-linear", "QF_LIA", "4 SIZE short clauses over SIZE variables", 4, 1000000, sparse_linear},
      {"farkas-safety", "QF_NIA", "invariants that prove an assertion of a program of that size", 1, 100,
       farkas_safety},
      {"farkas-termination", "QF_NIA", "invariants and a ranking function for such a program", 1, 100,
       farkas_termination},
      {"farkas-closing", "QF_NIA", "invariants that close such a program's exits", 1, 100, farkas_closing},
      {"farkas-boolean", "QF_NIA", "as farkas-termination, with Booleans that name the conditions", 1, 100,
       farkas_boolean},
      {"matrix", "QF_NIA", "a matrix interpretation of dimension SIZE for string rewriting", 2, 10,
       matrix_interpretation},
      {"mcm", "QF_NIA", "multiplication by several constants with SIZE adders", 2, 40, constant_multiplication},
  });
  return kFamilies;
}

Generated generate(const Recipe& recipe) {
  const auto all = families();
  const auto family = std::find_if(all.begin(), all.end(), [&](const Family& f) { return f.name == recipe.family; });
  if (family == all.end()) {
    throw std::invalid_argument(fmt::format("no family is called '{}'; --help lists them", recipe.family));
  }
  if (recipe.size < family->smallest || recipe.size > family->largest) {
    throw std::invalid_argument(
        fmt::format("{} takes a size from {} to {}", family->name, family->smallest, family->largest));
  }
  Random random(recipe.seed);
  const Instance instance = family->build(recipe.size, random);
  const auto source = fmt::format("localsmt-generate {} --size {} --seed {}", family->name, recipe.size, recipe.seed);
  return {fmt::format("{0}/{1}/{1}-{2}-{3}", family->logic, family->name, recipe.size, recipe.seed),
          instance.script(family->logic, source), instance.model()};
}

}  // namespace localsmt::generators
