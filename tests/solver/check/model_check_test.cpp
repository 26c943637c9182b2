#include "check/model_check.h"

#include <gtest/gtest.h>

#include "smtlib/script.h"

namespace localsmt::engine {
namespace {

Script script_of(const std::string& assertions) {
  return read_script_text("(declare-const x Int)(declare-const y Int)" + assertions);
}

CheckResult check(const std::string& assertions, const Model& model) {
  const Script script = script_of(assertions);
  return check_model(script.terms, script.assertions, model);
}

Validity validity(const std::string& term, Integer x, Integer y) {
  return check("(assert " + term + ")", {{std::move(x), std::move(y)}, {}, {}}).validity;
}

TEST(ModelCheck, DivisionIsEuclidean) {
  for (int x = -7; x <= 7; ++x) {
    for (const int y : {-3, -1, 1, 2}) {
      EXPECT_EQ(validity("(and (= x (+ (* y (div x y)) (mod x y))) (<= 0 (mod x y) (- (abs y) 1)))", x, y),
                Validity::kValid);
    }
  }
  EXPECT_EQ(validity("(= (div x y) 9223372036854775808)", INT64_MIN, -1), Validity::kValid);
}

TEST(ModelCheck, NothingWraps) {
  EXPECT_EQ(validity("(= (* x y) 0)", Integer::power_of_two(32), Integer::power_of_two(32)), Validity::kInvalid);
  EXPECT_EQ(validity("(< (+ x y) 0)", INT64_MAX, 1), Validity::kInvalid);
}

TEST(ModelCheck, UncheckedOnlyWhereTruthHangsOnAMissingDivision) {
  for (const char* term : {"(or (= (div x y) 1) (= y 0))", "(= 4 (ite (= y 0) x (div x y)))", "(= 0 (* (mod x y) y))",
                           "(= x (ite (> (div x y) 0) x 4))", "(= (div x y) (div x y))"}) {
    EXPECT_EQ(validity(term, 4, 0), Validity::kValid) << term;
  }
  EXPECT_EQ(validity("(and (= (div x y) 1) (= y 1))", 4, 0), Validity::kInvalid);
  EXPECT_EQ(validity("(distinct (div x y) x 4)", 4, 0), Validity::kInvalid);
  EXPECT_EQ(validity("(distinct (div x y) x 5)", 4, 0), Validity::kUnchecked);
  EXPECT_EQ(validity("(not (= (div x y) 1))", 4, 0), Validity::kUnchecked);
}

TEST(ModelCheck, AFalseAssertionOutranksAnUncheckedOne) {
  const std::string assertions = "(assert (> x 0))(assert (= (div x y) 1))(assert (< x 5))";
  const CheckResult unchecked = check(assertions, {{4, 0}, {}, {}});
  EXPECT_EQ(unchecked.assertion, 1U);
  EXPECT_EQ(unchecked.gap, Gap::kDivisionByZero);
  const CheckResult invalid = check(assertions, {{5, 0}, {}, {}});
  EXPECT_EQ(invalid.validity, Validity::kInvalid);
  EXPECT_EQ(invalid.assertion, 2U);
  EXPECT_EQ(check(assertions, {{4, 0}, {{4, 1}}, {}}).validity, Validity::kValid);
  EXPECT_EQ(check(assertions, {{4}, {}, {}}).gap, Gap::kMissingConstant);
}

TEST(ModelCheck, CompletionRecordsOnlyTheDivisionsThatItMeets) {
  const Script script = script_of("(assert (= (div x y) (+ 7 (mod x y))))(assert (or (= y 0) (= (div 9 y) 1)))");
  Model model{{4, 0}, {{4, 7}}, {}};
  EXPECT_EQ(complete_and_check(script.terms, script.assertions, model).validity, Validity::kValid);
  EXPECT_TRUE((model.div_by_zero == std::map<Integer, Integer>{{4, 7}}));
  EXPECT_TRUE((model.mod_by_zero == std::map<Integer, Integer>{{4, 0}}));
}

TEST(ModelCheck, RefusesANumberThatNoMemoryHolds) {
  EXPECT_EQ(check("(assert (> (^ x 1152921504606846976) 0))", {{2, 0}, {}, {}}).gap, Gap::kNumberTooLarge);
  EXPECT_EQ(validity("(> (^ x 1152921504606846976) 0)", -1, 0), Validity::kValid);
}

}  // namespace
}  // namespace localsmt::engine
