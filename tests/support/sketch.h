// Formulas written out by hand.
#pragma once

#include <initializer_list>

#include "formula/formula.h"

namespace localsmt::engine {

struct Sketch {
  struct Product {
    std::int64_t coefficient;
    std::initializer_list<VarId> factors;
  };

  VarId integer(Interval domain = {}) { return formula.add_variable(std::move(domain)); }

  Literal compare(std::initializer_list<Product> sum, Relation relation, std::int64_t bound) {
    Polynomial total{{}, -bound};
    for (const Product& product : sum) {
      Polynomial own{{}, product.coefficient};
      for (const VarId factor : product.factors) own = formula.multiply(own, Polynomial::of(factor));
      total.append(own, 1);
    }
    total.normalize();
    return formula.compare(total, relation);
  }
  Literal at_most(std::initializer_list<Product> sum, std::int64_t bound) {
    return compare(sum, Relation::kLessEqual, bound);
  }
  Literal equals(std::initializer_list<Product> sum, std::int64_t value) {
    return compare(sum, Relation::kEqual, value);
  }

  Formula formula;
};

}  // namespace localsmt::engine
