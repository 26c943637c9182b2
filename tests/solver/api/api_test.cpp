#include <gtest/gtest.h>
#include <localsmt/localsmt.h>

namespace localsmt {
namespace {

// Has no model, which no strategy can see.
Formula endless() {
  return Formula::from_text(
      "(declare-const x Int)(declare-const y Int)(declare-const z Int)"
      "(assert (and (> x 0) (> y 0) (= (+ (* x x x) (* y y y)) (* z z z))))");
}

TEST(Library, SolvesWhatIsBuiltAndReadsAnyTerm) {
  Formula formula;
  const Term x = formula.declare("x", Sort::kInt);
  const Term p = formula.declare("p q", Sort::kBool);
  const Term big = formula.decimal("-100000000000000000000");
  formula.add_assertion(
      formula.apply("and", {p, formula.apply("=", {formula.apply("+", {x, formula.integer(1)}), big})}));
  const Result result = formula.solve();
  ASSERT_EQ(result.outcome, Outcome::kSat);
  const Model model = result.model.value();
  EXPECT_TRUE(model.boolean(p));
  EXPECT_EQ(model.decimal(x), "-100000000000000000001");
  EXPECT_THROW(model.integer(x), Error);
  EXPECT_EQ(model.integer(formula.apply("-", {x, big})), -1);
  formula = Formula();
  EXPECT_EQ(model.to_smtlib(),
            "(\n  (define-fun x () Int (- 100000000000000000001))\n  (define-fun |p q| () Bool true)\n)\n");
}

TEST(Library, ExtendsAScript) {
  Formula formula = Formula::from_text("(declare-const n Int)(define-fun twice ((a Int)) Int (* 2 a))(assert (> n 0))");
  ASSERT_EQ(formula.constants().size(), 1U);
  const Term n = formula.find("n");
  EXPECT_TRUE(formula.constants()[0].term == n);
  formula.add_assertion(formula.apply("=", {formula.apply("twice", {n}), formula.integer(14)}));
  EXPECT_EQ(formula.solve().model.value().integer(n), 7);
  formula.add_assertion(formula.boolean(false));
  EXPECT_EQ(formula.solve().outcome, Outcome::kGaveUp);
}

TEST(Library, StopsAtEachLimit) {
  Options timed;
  timed.cutoff = std::chrono::milliseconds(20);
  EXPECT_EQ(endless().solve(timed).outcome, Outcome::kTimeout);
  Options counted;
  counted.max_steps = 100;
  EXPECT_EQ(endless().solve(counted).outcome, Outcome::kStepLimit);
  std::stop_source stop;
  stop.request_stop();
  EXPECT_EQ(endless().solve({}, stop.get_token()).outcome, Outcome::kStopped);
}

TEST(Library, MisuseIsAnError) {
  Formula formula;
  const Term x = formula.declare("x", Sort::kInt);
  EXPECT_THROW(formula.declare("x", Sort::kBool), Error);
  EXPECT_THROW(formula.add_assertion(x), Error);
  EXPECT_THROW(formula.add_assertion(Term()), Error);
  EXPECT_THROW(Formula().apply("-", {x}), Error);
  EXPECT_THROW(formula.apply("not", {x}), Error);
  EXPECT_THROW(formula.apply("+", {}), Error);
  EXPECT_THROW(formula.apply("let", {x}), Error);
  EXPECT_THROW(formula.find("y"), Error);
  EXPECT_THROW(formula.decimal("1.5"), Error);
  EXPECT_THROW(Formula::from_text("(assert y)"), Error);
  EXPECT_THROW(Formula::from_file("absent.smt2"), Error);
}

}  // namespace
}  // namespace localsmt
