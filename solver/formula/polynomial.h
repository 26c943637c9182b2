#pragma once

#include <span>
#include <vector>

#include "formula/ids.h"
#include "term/integer.h"

namespace localsmt::engine {

struct Summand {
  MonomialId monomial{};
  Integer coefficient;
  bool operator==(const Summand&) const = default;
};

// A polynomial under construction. Whoever reads one may expect it normalized.
struct Polynomial {
  std::vector<Summand> summands;
  Integer constant;

  static Polynomial of(MonomialId monomial) { return {{{monomial, 1}}, 0}; }
  static Polynomial of(VarId var) { return of(monomial_of(var)); }
  static Polynomial of(std::span<const Summand> sum, Integer constant = 0) {
    return {{sum.begin(), sum.end()}, std::move(constant)};
  }

  bool operator==(const Polynomial&) const = default;
  bool is_constant() const { return summands.empty(); }
  // Appends `factor` times `other`, which is not this polynomial; normalize() then merges.
  void append(const Polynomial& other, const Integer& factor);
  // Sorts by monomial, merges equal monomials and drops zeros.
  void normalize();
  // The greatest common divisor of the coefficients, with the sign of the first.
  Integer content() const;
  // The most bits in a coefficient or the constant.
  std::size_t bit_length() const;
};

// Takes a normalized sum.
inline bool is_linear(std::span<const Summand> sum) { return sum.empty() || is_variable(sum.back().monomial); }

// Whether a sum of a formula is at most a variable, or the difference of two.
inline bool is_difference(std::span<const Summand> sum) {
  return is_linear(sum) && (sum.size() < 2 || (sum.size() == 2 && sum[0].coefficient == 1 && sum[1].coefficient == -1));
}

Polynomial operator-(Polynomial a, const Polynomial& b);
Polynomial operator+(Polynomial a, const Integer& b);

}  // namespace localsmt::engine
