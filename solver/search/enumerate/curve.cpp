#include "search/enumerate/curve.h"

#include <algorithm>

#include "search/enumerate/divisors.h"

namespace localsmt::engine {
namespace {

constexpr std::int64_t kRhoWork = 150;
constexpr std::int64_t kGuessWork = 300;
// These bound the memory that guesses take.
constexpr std::int64_t kMaxGuesses = 1 << 14;
constexpr std::int64_t kMaxConvergents = 4000;

}  // namespace

Curve::Curve(const Formula& formula, Literal equation, VarId x) {
  const auto sum = formula.sum(equation);
  for (const Summand& summand : sum) form_.degree = std::max(form_.degree, formula.degree(summand.monomial));
  Univariate g;
  g.coefficients[0] = -formula.atom(equation).bound;
  bool is_hyperbolic = true;
  for (const Summand& summand : sum) {
    std::size_t power = 0;
    formula.for_each_factor(summand.monomial, [&](VarId factor) { power += factor == x ? 1 : 0; });
    const std::size_t degree = formula.degree(summand.monomial);
    if (degree == form_.degree) form_.coefficients[power] = summand.coefficient;
    if (degree == power) {
      g.coefficients[power] = summand.coefficient;
      g.degree = std::max(g.degree, power);
    } else if (degree == power + 1 && power <= 1) {
      (power == 1 ? a_ : b_) = summand.coefficient;
    } else {
      is_hyperbolic = false;
    }
  }
  if (!is_hyperbolic || a_ == 0) return;
  // g(-b / a) times the power of a that makes it whole.
  Integer scale = 1;
  for (std::size_t at = g.degree + 1; at-- > 0; scale *= a_) multiple_ = multiple_ * -b_ + g.coefficients[at] * scale;
}

void Curve::add_divisors(std::int64_t effort, Budget& budget, std::vector<Integer>& guesses) const {
  const std::int64_t step_work = kRhoWork * static_cast<std::int64_t>(1 + multiple_.bit_length() / 64);
  budget.work -= effort;
  for (const Integer& divisor :
       find_divisors(multiple_, effort / step_work, std::min(1 + effort / kGuessWork, 16 * kMaxGuesses), budget.stop)) {
    for (const Integer& product : {divisor - b_, -divisor - b_}) {
      if (product % a_ == 0) guesses.push_back(product / a_);
    }
  }
}

std::vector<Integer> Curve::guess(std::int64_t effort, Budget& budget) const {
  std::vector<Integer> guesses;
  if (multiple_ != 0) {
    add_divisors(effort, budget, guesses);
    return guesses;
  }
  // Deep with the convergents themselves, and less deep with more of their combinations.
  const std::int64_t count = std::min(effort / kGuessWork / 16, kMaxGuesses);
  for (std::int64_t reach = 1; reach * reach <= count; reach *= 4) {
    Convergents convergents(form_);
    for (std::int64_t left = std::min(count / (reach * reach), kMaxConvergents); left > 0; --left) {
      poll(budget.stop);
      convergents.advance(reach, guesses);
      budget.work -= kGuessWork;
    }
  }
  for (std::size_t at = guesses.size(); at-- > 0;) guesses.push_back(-guesses[at]);
  return guesses;
}

}  // namespace localsmt::engine
