#include <gtest/gtest.h>

#include "formula/range.h"
#include "formula/value_sets.h"
#include "support/random_formula.h"
#include "support/sketch.h"

namespace localsmt::engine {
namespace {

TEST(Integer, KeepsItsIdentitiesAcrossTheWordBoundary) {
  std::vector<Integer> values;
  for (const std::size_t bits : {0, 1, 31, 32, 62, 63, 64, 130}) {
    for (const std::int64_t offset : {-1, 0, 1}) {
      values.push_back(Integer::power_of_two(bits) + offset);
      values.push_back(-values.back());
    }
  }
  for (const Integer& a : values) {
    const Integer root = square_root(abs(a));
    EXPECT_TRUE(root * root <= abs(a) && abs(a) < (root + 1) * (root + 1));
    EXPECT_EQ(Integer::from_decimal(abs(a).to_string()), abs(a));
    for (const Integer& b : values) {
      EXPECT_EQ(a + b - b, a);
      EXPECT_EQ(a < b, (a - b).sign() < 0);
      if (b == 0) continue;
      EXPECT_EQ(a * b / b, a);
      EXPECT_EQ(a / b * b + a % b, a);
      EXPECT_TRUE(0 <= euclidean_mod(a, b) && euclidean_mod(a, b) < abs(b));
      EXPECT_EQ(ceil_div(a, b), -floor_div(-a, b));
      EXPECT_EQ(gcd(a / gcd(a, b), b / gcd(a, b)), 1);
    }
  }
  EXPECT_EQ((-Integer(INT64_MIN)).to_string(), "9223372036854775808");
}

TEST(Formula, NormalFormAndRangeAgreeWithThePolynomial) {
  const FormulaShape shape{.integers = 2, .booleans = 1, .clauses = 0, .degree = 3, .unbounded_one_in = 3};
  for (std::uint64_t seed = 1; seed <= 300; ++seed) {
    Formula formula = random_formula(seed, shape);
    Random random(seed);
    const Polynomial polynomial = random_polynomial(formula, random, shape);
    const Literal at_most = formula.compare(polynomial, Relation::kLessEqual);
    const Literal equal = formula.compare(polynomial, Relation::kEqual);
    const Interval range = range_of(formula, polynomial);
    EXPECT_FALSE(any_assignment(formula, 5,
                                [&](const Assignment& values) {
                                  const Integer value = evaluate(formula, values, polynomial);
                                  return holds(formula, values, at_most) != (value <= 0) ||
                                         holds(formula, values, equal) != (value == 0) || !range.contains(value);
                                }))
        << "seed " << seed;
  }
}

TEST(Formula, SharesAnAtomBetweenItsPolaritiesAndMultiples) {
  Sketch sketch;
  const VarId x = sketch.integer();
  const VarId y = sketch.integer();
  const Literal literal = sketch.at_most({{1, {x}}, {-2, {y}}}, 3);
  EXPECT_EQ(sketch.at_most({{3, {x}}, {-6, {y}}}, 11), literal);
  EXPECT_EQ(sketch.at_most({{-1, {x}}, {2, {y}}}, -4), ~literal);
  EXPECT_EQ(sketch.equals({{2, {x}}, {4, {y}}}, 3), kFalseLiteral);
}

TEST(Formula, FindsTheValuesThatAClauseLists) {
  Formula formula;
  const VarId x = formula.add_variable({1, 64});
  formula.add_clause({formula.equals(x, 64), formula.at_most(x, 2), formula.equals(x, 8)});
  EXPECT_EQ(find_value_sets(formula)[x], (std::vector<Integer>{1, 2, 8, 64}));
}

}  // namespace
}  // namespace localsmt::engine
