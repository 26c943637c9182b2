#include "search/layout.h"

#include <algorithm>

namespace localsmt::engine {
namespace {

Form form_of(const Formula& formula, Literal literal) {
  if (formula.atom(literal).relation == Relation::kEqual) return is_negated(literal) ? Form::kNotEqual : Form::kEqual;
  return is_negated(literal) ? Form::kGreater : Form::kLessEqual;
}

Lists<AtomId, Member> list_members(const Formula& formula) {
  Lists<AtomId, Member> members;
  Table<VarId, AtomId> last(formula.variable_count());
  std::vector<Member> own;
  for (const AtomId atom : formula.atoms().ids()) {
    own.clear();
    formula.for_each_variable(formula.sum(literal_of(atom)), [&](VarId var) {
      if (std::exchange(last[var], atom) != atom) own.push_back({var, 0});
    });
    members.add(own);
  }
  return members;
}

Lists<VarId, Cofactor> list_cofactors(const Formula& formula) {
  return Lists<VarId, Cofactor>::gather(formula.variable_count(), [&](auto emit) {
    for (const ProductId product : formula.products().ids()) {
      const auto factors = formula.products()[product];
      for (auto at = factors.begin(); at != factors.end();) {
        const auto end = std::upper_bound(at, factors.end(), *at);
        emit(*at, Cofactor{product, static_cast<std::uint32_t>(end - at)});
        at = end;
      }
    }
  });
}

Table<VarId, VariableKind> classify(const Formula& formula, const Lists<VarId, Cofactor>& cofactors) {
  Table<VarId, VariableKind> kinds;
  for (const VarId var : formula.variables()) {
    const bool has_power = std::ranges::any_of(cofactors[var], [](const Cofactor& own) { return own.power > 1; });
    const VariableKind plain = formula.domain(var).is_boolean() ? VariableKind::kBoolean : VariableKind::kLinear;
    kinds.push_back(has_power                ? VariableKind::kPolynomial
                    : cofactors[var].empty() ? plain
                                             : VariableKind::kMultilinear);
  }
  for (const Atom& atom : formula.atoms()) {
    if (formula.lone_variable(atom.sum) && atom.relation == Relation::kLessEqual && atom.bound == 0) continue;
    formula.for_each_variable(formula.sums()[atom.sum],
                              [&](VarId var) { kinds[var] = std::max(kinds[var], VariableKind::kLinear); });
  }
  return kinds;
}

// Calls `visit(clause, literal, position)` with each literal; `position[var]` then is the place of its occurrence in
// the list of each of its variables.
template <class Visit>
void for_each_literal(const Formula& formula, const Lists<AtomId, Member>& members, Visit visit) {
  Table<VarId, std::uint32_t> position(formula.variable_count());
  for (const ClauseId clause : formula.clauses().ids()) {
    for (const Literal literal : formula.clauses()[clause]) {
      visit(clause, literal, position);
      for (const Member& member : members[atom_of(literal)]) ++position[member.var];
    }
  }
}

template <class Number>
void list_occurrences(Layout<Number>& layout) {
  const Formula& formula = layout.formula;
  layout.occurrences = Lists<VarId, Occurrence<Number>>::gather(formula.variable_count(), [&](auto emit) {
    Table<AtomId, std::uint8_t> is_owned(formula.atoms().size());
    for_each_literal(formula, layout.members, [&](ClauseId clause, Literal literal, const auto& position) {
      const AtomId atom = atom_of(literal);
      const bool owns = std::exchange(is_owned[atom], 1) == 0;
      const auto sum = formula.sum(literal);
      // Members are in the order of the summands, where variables come before products.
      std::size_t at = 0;
      for (Member& member : layout.members[atom]) {
        const bool stands_alone = at < sum.size() && is_variable(sum[at].monomial);
        const Number slope = stands_alone ? from_integer<Number>(sum[at++].coefficient) : Number(0);
        if (owns) member.occurrence = position[member.var];
        emit(member.var,
             {slope, atom, clause, form_of(formula, literal), false, owns, layout.members[atom].size() > 2});
      }
    });
  });
  for (const VarId var : formula.variables()) {
    const auto own = layout.occurrences[var];
    for (std::size_t at = 0; at < own.size(); ++at)
      own[at].ends_clause = at + 1 == own.size() || own[at + 1].clause != own[at].clause;
  }
}

template <class Number>
void list_slope_parts(Layout<Number>& layout) {
  const Formula& formula = layout.formula;
  layout.slope_parts = Lists<VarId, SlopePart<Number>>::gather(formula.variable_count(), [&](auto emit) {
    if (formula.products().size() == 0) return;
    for_each_literal(formula, layout.members, [&](ClauseId, Literal literal, const auto& position) {
      for (const Summand& summand : formula.sum(literal)) {
        std::optional<VarId> previous;
        formula.for_each_factor(summand.monomial, [&](VarId var) {
          const auto own = layout.cofactors[var];
          if (std::exchange(previous, var) == var || own.empty()) return;
          std::ptrdiff_t cofactor = 0;
          if (!is_variable(summand.monomial)) {
            cofactor =
                1 + std::ranges::lower_bound(own, product_of(summand.monomial), {}, &Cofactor::product) - own.begin();
          }
          emit(var, {from_integer<Number>(summand.coefficient), position[var], static_cast<std::uint32_t>(cofactor)});
        });
      }
    });
  });
}

}  // namespace

template <class Number>
Layout<Number>::Layout(const Formula& source)
    : formula(source), members(list_members(source)), cofactors(list_cofactors(source)) {
  kinds = classify(formula, cofactors);
  list_occurrences(*this);
  list_slope_parts(*this);
  std::vector<ClauseLiteral> own;
  for (const ClauseId clause : formula.clauses().ids()) {
    own.clear();
    for (const Literal literal : formula.clauses()[clause])
      own.push_back({atom_of(literal), form_of(formula, literal)});
    const auto integers = std::partition(own.begin(), own.end(), [&](const ClauseLiteral& literal) {
      return kinds[boolean_of(literal.atom)] == VariableKind::kBoolean;
    });
    booleans.push_back(static_cast<std::uint32_t>(integers - own.begin()));
    has_booleans |= booleans.back() > 0;
    literals.add(own);
  }
}

template struct Layout<Word>;
template struct Layout<Integer>;

}  // namespace localsmt::engine
