#pragma once

#include <cstdint>

#include "term/index.h"

namespace localsmt::engine {

// An integer variable; a Boolean is one with the domain 0..1.
enum class VarId : std::uint32_t {};
// A product of two variables or more.
enum class ProductId : std::uint32_t {};
// A variable or a product. Variables sort first.
enum class MonomialId : std::uint32_t {};
// A sum of monomials whose coefficients share no divisor, the first of them positive.
enum class SumId : std::uint32_t {};
// A sum compared with a constant.
enum class AtomId : std::uint32_t {};
// An atom or its negation.
enum class Literal : std::uint32_t {};
enum class ClauseId : std::uint32_t {};

inline constexpr std::uint32_t kProductBit = 1U << 31;

constexpr MonomialId monomial_of(VarId var) { return MonomialId{index(var)}; }
constexpr MonomialId monomial_of(ProductId product) { return MonomialId{index(product) | kProductBit}; }
constexpr bool is_variable(MonomialId monomial) { return index(monomial) < kProductBit; }
constexpr VarId variable_of(MonomialId monomial) { return VarId{index(monomial)}; }
constexpr ProductId product_of(MonomialId monomial) { return ProductId{index(monomial) & ~kProductBit}; }

constexpr Literal literal_of(AtomId atom, bool negated = false) {
  return Literal{2 * index(atom) + (negated ? 1U : 0U)};
}
constexpr AtomId atom_of(Literal literal) { return AtomId{index(literal) >> 1}; }
constexpr bool is_negated(Literal literal) { return (index(literal) & 1) != 0; }
constexpr Literal operator~(Literal literal) { return Literal{index(literal) ^ 1}; }
constexpr Literal negate_if(Literal literal, bool negate) { return negate ? ~literal : literal; }

// Atom 0 always holds, and stands in no clause.
inline constexpr Literal kTrueLiteral{0};
inline constexpr Literal kFalseLiteral{1};
constexpr Literal constant_literal(bool truth) { return truth ? kTrueLiteral : kFalseLiteral; }

}  // namespace localsmt::engine
