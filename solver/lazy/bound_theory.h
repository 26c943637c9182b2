// A theory whose propositions bound linear sums of integer columns.
#pragma once

#include <span>

#include "formula/interval.h"
#include "lazy/theory.h"

namespace localsmt::engine {

enum class Column : std::uint32_t {};

struct ColumnTerm {
  Column column{};
  Integer coefficient;
};

class BoundTheory : public Theory {
 public:
  // `guess` is its first value.
  virtual Column add_variable(const Interval& domain, const Integer& guess) = 0;
  // Of columns from add_variable().
  virtual Column add_sum(std::span<const ColumnTerm> terms) = 0;
  virtual Integer value(Column variable) const = 0;

  // The proposition stands for `column <= bound`, or `column = bound`. That alone only guides decisions.
  void describe(Proposition proposition, Column column, const Integer& bound, bool is_equality) {
    if (index(proposition) >= meanings_.size()) meanings_.resize(index(proposition) + 1);
    meanings_[proposition] = {bound, column, is_equality ? Kind::kEqual : Kind::kAtMost, {}};
  }
  // Makes the theory hold to an inequality, or its negation, whenever the claim is true. Claims that satisfy no clause
  // of the formula need not be held to, which spares the theory half of its conflicts.
  void enforce(Claim claim) { meanings_[proposition_of(claim)].is_enforced[is_negated(claim)] = true; }

 protected:
  enum class Kind : std::uint8_t { kNone, kAtMost, kEqual };
  struct Meaning {
    Integer bound;
    Column column{};
    Kind kind = Kind::kNone;
    bool is_enforced[2] = {};
  };

  const Meaning* meaning(Proposition proposition) const {
    return index(proposition) < meanings_.size() && meanings_[proposition].kind != Kind::kNone ? &meanings_[proposition]
                                                                                               : nullptr;
  }
  const Meaning* enforced(Claim claim) const {
    const Meaning* own = meaning(proposition_of(claim));
    return own != nullptr && own->is_enforced[is_negated(claim)] ? own : nullptr;
  }

 private:
  Table<Proposition, Meaning> meanings_;
};

}  // namespace localsmt::engine
