// The worked examples of the paper, with its slips corrected.
#include <gtest/gtest.h>

#include <set>

#include "search/box.h"
#include "search/critical_move.h"
#include "search/paper/distance_score.h"
#include "search/paper/paper_search.h"
#include "support/sketch.h"

namespace localsmt::engine {
namespace {

using Values = std::set<Word>;

class PaperExample : public testing::Test, protected Sketch {
 protected:
  State<Word>& start_at(Word value) {
    state_.emplace(formula, *fit_box(formula, kWordBits));
    state_->reset(Table<VarId, Word>(formula.variable_count(), value));
    return *state_;
  }

  // The values that cm(var, literal) may assign.
  Values cm(VarId var, Literal literal) {
    Values values;
    const bool is_equality = formula.atom(literal).relation == Relation::kEqual;
    const Form form = is_equality ? Form::kEqual : is_negated(literal) ? Form::kGreater : Form::kLessEqual;
    for (const Member& member : state_->layout().members[atom_of(literal)]) {
      if (member.var != var) continue;
      CriticalMoves<Word>(*state_, 2).for_each({atom_of(literal), form}, member, [&](const Move<Word>& move) {
        values.insert(state_->values()[var] + move.delta);
      });
    }
    return values;
  }

  bool is_solved_within(std::int64_t steps, Ablation ablation) {
    Budget budget{INT64_MAX / 2, steps, {}};
    return make_paper_search(formula, {.ablation = ablation}, 1)->run(budget) == Progress::kFound;
  }

  const VarId a = integer();
  const VarId b = integer();
  const VarId c = integer();
  const VarId d = integer();
  const VarId e = integer();

 private:
  std::optional<State<Word>> state_;
};

TEST_F(PaperExample, FixedIncrementsNeedMoreStepsThanACriticalMove) {
  formula.add_clause({~at_most({{1, {b}}, {-1, {a}}}, 2)});
  formula.add_clause({at_most({{1, {b}}, {-1, {a}}}, 5)});
  EXPECT_TRUE(is_solved_within(1, Ablation::kNone));
  EXPECT_FALSE(is_solved_within(2, Ablation::kFix1));
  EXPECT_TRUE(is_solved_within(3, Ablation::kFix1));
  EXPECT_TRUE(is_solved_within(1, Ablation::kFix5));
}

TEST_F(PaperExample, LinearCriticalMoves) {
  const Literal l1 = at_most({{2, {b}}, {-1, {a}}}, -3);
  const Literal l2 = equals({{5, {c}}, {-1, {d}}, {3, {a}}}, 5);
  formula.add_clause({l1, l2});
  start_at(0);
  EXPECT_EQ(cm(a, l1), Values{3});
  EXPECT_EQ(cm(b, l1), Values{-2});
  EXPECT_EQ(cm(c, l2), Values{1});
  EXPECT_EQ(cm(d, l2), Values{-5});
  EXPECT_EQ(cm(a, l2), Values{});
}

TEST_F(PaperExample, AnEqualityWithoutACriticalMoveIsApproachedByOne) {
  const Literal literal = equals({{2, {a}}, {3, {b}}}, 5);
  formula.add_clause({literal});
  start_at(0);
  EXPECT_EQ(cm(a, literal), Values{});
  EXPECT_EQ(cm(b, literal), Values{});
  EXPECT_FALSE(is_solved_within(1, Ablation::kNone));
  EXPECT_TRUE(is_solved_within(2, Ablation::kNone));
}

TEST_F(PaperExample, NonLinearCriticalMoves) {
  const Literal l1 = at_most({{-2, {b, c, c}}, {3, {a, b}}, {1, {c}}}, -3);
  const Literal l2 = equals({{5, {a}}, {-1, {d, d}}}, 5);
  formula.add_clause({l1, l2});
  start_at(1);
  EXPECT_EQ(cm(c, l1), (Values{-2, 2}));
  EXPECT_EQ(cm(a, l1), Values{-1});
  EXPECT_EQ(cm(b, l1), Values{-4});
  EXPECT_EQ(cm(d, l2), Values{0});
  EXPECT_EQ(cm(a, l2), Values{});
}

TEST_F(PaperExample, ATouchingRootIsAMoveAndACubeIsNone) {
  const Literal touching = at_most({{1, {a, a}}, {-14, {a}}}, -49);
  const Literal cube = equals({{1, {b, b, b}}}, 8);
  formula.add_clause({touching, cube});
  start_at(0);
  EXPECT_EQ(cm(a, touching), Values{7});
  EXPECT_EQ(cm(b, cube), Values{});
}

TEST_F(PaperExample, DecreasingMovesFromSatisfiedClauses) {
  const Literal first = at_most({{1, {b}}, {-1, {e}}}, -2);
  const Literal second = at_most({{1, {b}}, {-1, {d}}}, -1);
  const Literal third = at_most({{1, {b, d}}, {-1, {a}}}, -3);
  formula.add_clause({at_most({{1, {a}}, {-1, {b}}}, 0), first, third});
  formula.add_clause({second});
  State<Word>& state = start_at(1);
  EXPECT_EQ(cm(b, first), Values{-1});
  EXPECT_EQ(cm(b, second), Values{0});
  EXPECT_EQ(cm(b, third), Values{-2});
  EXPECT_EQ(state.score({b, -2}), 1);
  EXPECT_EQ(state.score({b, -1}), 0);
  EXPECT_EQ(state.score({b, -3}), 1);
}

TEST_F(PaperExample, DistanceScore) {
  formula.add_clause({at_most({{1, {a}}, {-1, {b}}}, -1)});
  formula.add_clause({at_most({{1, {a}}, {-1, {c}}}, -5), at_most({{1, {a}}, {-1, {d}}}, -10)});
  formula.add_clause({at_most({{1, {b}}, {-1, {c}}}, -5), at_most({{1, {b}}, {-1, {d}}}, -10)});
  State<Word>& state = start_at(0);
  state.add_weight(ClauseId{1}, 1);
  state.add_weight(ClauseId{2}, 2);
  EXPECT_EQ(state.score({a, -1}), 1);
  EXPECT_EQ(state.score({b, 1}), 1);
  EXPECT_EQ(distance_score<Word>(state, {a, -1}), 3);
  EXPECT_EQ(distance_score<Word>(state, {b, 1}), -2);
}

TEST(PaperSearch, BringsALongSumOfBoundedVariablesFarFromItsMean) {
  Formula formula;
  Polynomial sum{{}, -1};
  for (int count = 0; count < 100; ++count) sum.append(Polynomial::of(formula.add_boolean()), 1);
  sum.normalize();
  formula.add_clause({formula.compare(sum, Relation::kEqual)});
  Budget budget{INT64_MAX, 2000, {}};
  EXPECT_EQ(make_paper_search(formula, {}, 1)->run(budget), Progress::kFound);
}

}  // namespace
}  // namespace localsmt::engine
