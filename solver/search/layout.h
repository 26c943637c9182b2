// A formula laid out for local search: flat arrays in the order in which a step reads them.
#pragma once

#include <cstdint>
#include <vector>

#include "formula/formula.h"
#include "search/number.h"

namespace localsmt::engine {

// A variable in a literal in a clause. A variable's occurrences are sorted by clause.
template <class Number>
struct Occurrence {
  // What the atom's slack gains for each unit that the variable gains; see State::with_slopes for products.
  Number slope{};
  AtomId atom{};
  ClauseId clause{};
  Form form{};
  bool ends_clause = false;  // the variable's last occurrence in this clause
  bool owns_atom = false;    // its first occurrence in this atom
  bool is_long = false;      // the atom has three variables or more, so one alone may well not repair it
};

// A variable of an atom, and the position of the occurrence that owns the atom in the variable's list.
struct Member {
  VarId var{};
  std::uint32_t occurrence = 0;
};

// A monomial as one of its variables sees it: a power of that variable times the other factors.
struct Cofactor {
  ProductId product{};
  std::uint32_t power = 0;
};

// What a summand adds to the slope of an occurrence. The cofactor counts from 1; 0 is the variable on its own.
template <class Number>
struct SlopePart {
  Number coefficient{};
  std::uint32_t occurrence = 0;
  std::uint32_t cofactor = 0;
};

struct ClauseLiteral {
  AtomId atom{};
  Form form{};
};

enum class VariableKind : std::uint8_t {
  kBoolean,      // 0..1, and in no atom but its own
  kLinear,       // in no product
  kMultilinear,  // in products, never twice in one
  kPolynomial,
};

template <class Number>
struct Layout {
  // The formula has nothing unused in it, and its constants fit Number.
  explicit Layout(const Formula& source);

  // A clause's Boolean literals come first.
  std::span<const ClauseLiteral> boolean_literals(ClauseId clause) const {
    return literals[clause].first(booleans[clause]);
  }
  std::span<const ClauseLiteral> integer_literals(ClauseId clause) const {
    return literals[clause].subspan(booleans[clause]);
  }
  VarId boolean_of(AtomId atom) const { return members[atom][0].var; }

  const Formula& formula;
  Table<VarId, VariableKind> kinds;
  Lists<VarId, Occurrence<Number>> occurrences;
  Lists<AtomId, Member> members;
  Lists<ClauseId, ClauseLiteral> literals;
  Table<ClauseId, std::uint32_t> booleans;
  Lists<VarId, Cofactor> cofactors;
  // Sorted by occurrence.
  Lists<VarId, SlopePart<Number>> slope_parts;
  bool has_booleans = false;
};

}  // namespace localsmt::engine
