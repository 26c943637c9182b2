// An equation that has no solution modulo some number has none at all. Powers leave few residues modulo small prime
// powers, so those are tried. Monomials that share no variable are counted apart, and their residues added up.
#include <algorithm>
#include <array>
#include <bitset>

#include "formula/range.h"
#include "preprocess/passes.h"

namespace localsmt::engine {
namespace {

constexpr std::array<std::size_t, 8> kModuli = {2, 3, 4, 5, 7, 8, 9, 16};
constexpr std::size_t kMaxSummands = 12;
// Of the variables of one group; a larger group may have any residue.
constexpr std::size_t kMaxCombinations = 300;

using Residues = std::bitset<kModuli.back()>;

struct Group {
  std::vector<VarId> variables;
  std::vector<Summand> summands;
};

std::vector<Group> groups_of(const Formula& formula, std::span<const Summand> sum) {
  std::vector<Group> groups;
  for (const Summand& summand : sum) {
    Group own{{}, {summand}};
    formula.for_each_factor(summand.monomial, [&](VarId var) { own.variables.push_back(var); });
    std::erase_if(groups, [&](const Group& other) {
      if (std::ranges::find_first_of(other.variables, own.variables) == other.variables.end()) return false;
      own.variables.insert(own.variables.end(), other.variables.begin(), other.variables.end());
      own.summands.insert(own.summands.end(), other.summands.begin(), other.summands.end());
      return true;
    });
    std::ranges::sort(own.variables);
    own.variables.erase(std::unique(own.variables.begin(), own.variables.end()), own.variables.end());
    groups.push_back(std::move(own));
  }
  return groups;
}

std::size_t residue(const Integer& value, std::size_t modulus) {
  return static_cast<std::size_t>(euclidean_mod(value, Integer(static_cast<std::int64_t>(modulus))).small());
}

Residues residues_of(const Formula& formula, const Group& group, std::size_t modulus) {
  std::size_t combinations = 1;
  for (std::size_t count = 0; count < group.variables.size() && combinations <= kMaxCombinations; ++count)
    combinations *= modulus;
  if (combinations > kMaxCombinations) return Residues().set();
  Residues found;
  std::vector<std::size_t> values(group.variables.size());
  for (std::size_t combination = 0; combination < combinations && found.count() < modulus; ++combination) {
    for (std::size_t at = 0, rest = combination; at < values.size(); ++at, rest /= modulus) values[at] = rest % modulus;
    std::size_t total = 0;
    for (const Summand& summand : group.summands) {
      std::size_t product = residue(summand.coefficient, modulus);
      formula.for_each_factor(summand.monomial, [&](VarId var) {
        product = product * values[std::ranges::lower_bound(group.variables, var) - group.variables.begin()] % modulus;
      });
      total += product;
    }
    found.set(total % modulus);
  }
  return found;
}

bool may_hold(const Formula& formula, const std::vector<Group>& groups, const Integer& bound, std::size_t modulus) {
  Residues reached(1);
  for (const Group& group : groups) {
    const Residues own = residues_of(formula, group, modulus);
    Residues next;
    for (std::size_t a = 0; a < modulus; ++a) {
      for (std::size_t b = 0; b < modulus && reached[a]; ++b)
        next[(a + b) % modulus] = next[(a + b) % modulus] || own[b];
    }
    reached = next;
    if (reached.count() == modulus) return true;
  }
  return reached[residue(bound, modulus)];
}

bool has_power(const Formula& formula, std::span<const Summand> sum) {
  return std::ranges::any_of(sum, [&](const Summand& summand) {
    if (is_variable(summand.monomial)) return false;
    const auto factors = formula.products()[product_of(summand.monomial)];
    return std::ranges::adjacent_find(factors) != factors.end();
  });
}

}  // namespace

bool refute_by_residues(Workspace& workspace) {
  constexpr int kMaxEquations = 100;
  Formula& formula = workspace.formula();
  int equations = 0;
  for (const ClauseId id : IdRange<ClauseId>(formula.products().size() == 0 ? 0 : formula.clauses().size())) {
    const auto clause = formula.clauses()[id];
    const auto sum = formula.sum(clause[0]);
    if (clause.size() != 1 || !is_equality(formula, clause[0]) || sum.size() > kMaxSummands || !has_power(formula, sum))
      continue;
    if (++equations > kMaxEquations) break;
    const std::vector<Group> groups = groups_of(formula, sum);
    const Integer& bound = formula.atom(clause[0]).bound;
    if (std::ranges::all_of(kModuli, [&](std::size_t modulus) { return may_hold(formula, groups, bound, modulus); }))
      continue;
    formula.refute();
    return true;
  }
  return false;
}

}  // namespace localsmt::engine
