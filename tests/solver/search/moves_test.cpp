// The incremental state, the moves and the scores against recomputation, along random walks on both number types.
#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "search/box.h"
#include "search/clause_weights.h"
#include "search/paper/distance_score.h"
#include "search/sweep/chain.h"
#include "support/random_formula.h"

namespace localsmt::engine {
namespace {

template <class Number>
class Moves : public testing::Test {
 protected:
  // Calls `check()` after each of a few random moves and weight updates on each of many formulas.
  template <class Check>
  void walk(int degree, Check check) {
    for (std::uint64_t seed = 1; seed <= 40 && !HasFailure(); ++seed) {
      SCOPED_TRACE(seed);
      formula =
          random_compact_formula(seed, {.integers = 4, .booleans = 2, .clauses = 9, .degree = degree, .reach = 5});
      state.emplace(formula, *fit_box(formula, kWordBits));
      state->flip_scores().list_gainful();
      state->reset(Table<VarId, Number>(formula.variable_count(), 0));
      ClauseWeights<Number> weights(*state, 0.2);
      for (int step = 0; step < 6; ++step) {
        state->apply(random.pick(moves_of(VarId{random.below(formula.variable_count())})));
        weights.update(random);
        check();
      }
    }
  }

  std::vector<Move<Number>> moves_of(VarId var) const {
    std::vector<Move<Number>> moves;
    for (Number value = state->lowest(var); value <= state->highest(var); value += 1) {
      if (value != state->values()[var]) moves.push_back({var, value - state->values()[var]});
    }
    return moves;
  }

  Assignment after(const Move<Number>& move) const {
    Assignment values = to_assignment(state->values());
    values[move.var] += move.delta;
    return values;
  }

  Score cost(const Assignment& values) const {
    Score total = 0;
    for (const ClauseId id : formula.clauses().ids())
      total += holds(formula, values, formula.clauses()[id]) ? 0 : state->clause(id).weight;
    return total;
  }

  Score distance(const Assignment& values) const {
    Score total = 0;
    for (const ClauseId id : formula.clauses().ids()) {
      Word least = INT64_MAX;
      for (const Literal literal : formula.clauses()[id]) {
        const Word slack = (evaluate(formula, values, formula.sum(literal)) - formula.atom(literal).bound).small();
        const Word own = formula.atom(literal).relation == Relation::kEqual ? 1
                         : is_negated(literal)                              ? 1 - slack
                                                                            : slack;
        least = std::min(least, holds(formula, values, literal) ? 0 : own);
      }
      total += least * state->clause(id).weight;
    }
    return total;
  }

  Formula formula;
  std::optional<State<Number>> state;
  Random random{7};
};

using NumberTypes = testing::Types<Word, Integer>;
TYPED_TEST_SUITE(Moves, NumberTypes, );

TYPED_TEST(Moves, StateEqualsRecomputation) {
  this->walk(3, [&] {
    const Formula& own = this->formula;
    const Assignment values = this->after({});
    for (const AtomId atom : own.atoms().ids()) {
      EXPECT_EQ(Integer(this->state->slack(atom)),
                evaluate(own, values, own.sum(literal_of(atom))) - own.atoms()[atom].bound);
    }
    std::set<ClauseId> falsified;
    for (const ClauseId id : own.clauses().ids()) {
      const auto count =
          std::ranges::count_if(own.clauses()[id], [&](Literal literal) { return holds(own, values, literal); });
      EXPECT_EQ(this->state->clause(id).true_count, count);
      if (count == 0) falsified.insert(id);
    }
    EXPECT_TRUE(std::ranges::is_permutation(this->state->falsified(), falsified));
    EXPECT_EQ(this->state->cost(), this->cost(values));
  });
}

TYPED_TEST(Moves, TheGainfulFlipsAreThoseThatBruteForceFinds) {
  std::size_t seen = 0;
  this->walk(1, [&] {
    std::set<VarId> expected;
    for (const VarId var : this->formula.variables()) {
      if (this->state->layout().kinds[var] == VariableKind::kBoolean &&
          this->cost(this->after(this->state->flip(var))) < this->state->cost())
        expected.insert(var);
    }
    std::vector<VarId> listed;
    for (const AtomId atom : this->state->flip_scores().gainful(SIZE_MAX))
      listed.push_back(this->state->layout().boolean_of(atom));
    EXPECT_TRUE(std::ranges::is_permutation(listed, expected));
    seen += listed.size();
  });
  EXPECT_GT(seen, 20);
}

// Many occurrences of few variables fill several words of marks, and a long clause is not followed.
TYPED_TEST(Moves, ScoresEqualBruteForceOnLargeFormulas) {
  for (const auto& [integers, clauses] : {std::pair(3, 150), std::pair(60, 30)}) {
    Formula wide =
        random_compact_formula(1, {.integers = integers, .booleans = 2, .clauses = clauses, .degree = 1, .reach = 2});
    std::vector<Literal> all;
    for (const AtomId atom : wide.atoms().ids()) {
      if (wide.atoms()[atom].relation == Relation::kEqual) all.push_back(literal_of(atom));
    }
    wide.add_clause(all);
    this->formula = std::move(wide);
    this->state.emplace(this->formula, *fit_box(this->formula, kWordBits));
    this->state->reset(Table<VarId, TypeParam>(this->formula.variable_count(), 0));
    for (int step = 0; step < 200; ++step) {
      const Move<TypeParam> move =
          this->random.pick(this->moves_of(VarId{this->random.below(this->formula.variable_count())}));
      EXPECT_EQ(this->state->score(move), this->state->cost() - this->cost(this->after(move)));
      this->state->apply(move);
    }
  }
}

TYPED_TEST(Moves, BothScoresEqualBruteForce) {
  for (const int degree : {1, 3}) {
    this->walk(degree, [&] {
      const Assignment now = this->after({});
      for (const VarId var : this->formula.variables()) {
        for (const auto& move : this->moves_of(var)) {
          const Score score = this->cost(now) - this->cost(this->after(move));
          EXPECT_EQ(this->state->score(move), score);
          EXPECT_EQ(this->state->score(move, score), score);
          EXPECT_LE(this->state->score(move, score + 1), score);
          EXPECT_EQ(distance_score(*this->state, move), this->distance(now) - this->distance(this->after(move)));
        }
      }
    });
  }
}

TYPED_TEST(Moves, CriticalMovesAreTheThresholdsThatBruteForceFinds) {
  this->walk(4, [&] {
    CriticalMoves<TypeParam> critical(*this->state, kMaxDegree);
    for (const ClauseLiteral& literal : this->state->layout().literals.items()) {
      if (this->state->holds(literal) || literal.form == Form::kNotEqual) continue;
      for (const Member& member : this->state->layout().members[literal.atom]) {
        const auto holds_after = [&](Word delta) {
          return holds(this->formula, this->after({member.var, delta}),
                       literal_of(literal.atom, literal.form == Form::kGreater));
        };
        std::set<Word> expected;
        for (Word delta = -12; delta <= 12; ++delta) {
          if (holds_after(delta) && !(holds_after(delta - 1) && holds_after(delta + 1))) expected.insert(delta);
        }
        std::set<Word> found;
        critical.for_each(literal, member, [&](const auto& move) {
          if (abs(Integer(move.delta)) <= 12) found.insert(Integer(move.delta).small());
        });
        EXPECT_EQ(found, expected);
      }
    }
  });
}

TYPED_TEST(Moves, SweepFindsTheBestValue) {
  this->walk(2, [&] {
    Sweep<TypeParam> sweep(*this->state, this->random);
    for (const VarId var : this->formula.variables()) {
      if (this->state->layout().kinds[var] == VariableKind::kPolynomial) continue;
      const auto moves = this->moves_of(var);
      for (const auto& first : moves) {
        const auto& last = first.delta > 0 ? moves.back() : moves.front();
        Score best = INT64_MIN;
        for (const auto& move : moves) {
          if (first.delta > 0 ? move.delta >= first.delta : move.delta <= first.delta)
            best = std::max(best, sweep.score(move));
        }
        const auto found = sweep.best(var, first.delta, last.delta, this->random.one_in(2));
        EXPECT_EQ(found.score, best);
        EXPECT_EQ(sweep.score(found.move, best), best);
        EXPECT_EQ(sweep.best(var, first.delta, last.delta, false, best).score, best);
        EXPECT_TRUE(this->state->allows(found.move));
      }
    }
  });
}

TYPED_TEST(Moves, AChainLowersTheCostOrChangesNothing) {
  int long_chains = 0;
  this->walk(2, [&] {
    Tabu tabu;
    tabu.reset(this->formula.variable_count());
    Repair<TypeParam> repair(*this->state, tabu, this->random);
    const Assignment before = this->after({});
    const std::size_t length =
        Chain<TypeParam>(*this->state, repair).attempt(this->random.pick(this->moves_of(VarId{0})), 5).size();
    EXPECT_TRUE(length == 0 ? this->after({}) == before : this->cost(this->after({})) < this->cost(before));
    long_chains += length > 1 ? 1 : 0;
  });
  EXPECT_GT(long_chains, 5);
}

TEST(SignChanges, AreThoseThatBruteForceFinds) {
  Random random(3);
  SignChanges changes;
  for (int round = 0; round < 2000; ++round) {
    // A product of linear factors, so that real roots are many, and sometimes shifted off them.
    Univariate p;
    p.coefficients[0] = random.one_in(2) ? 1 : -2;
    for (std::uint32_t left = 1 + random.below(6); left > 0; --left) {
      const Integer root = random_within(random, 9);
      const Integer scale = 1 + random.below(2);
      for (std::size_t power = ++p.degree; power > 0; --power)
        p.coefficients[power] = p.coefficients[power - 1] * scale - p.coefficients[power] * root;
      p.coefficients[0] *= -root;
    }
    p.coefficients[0] += random.one_in(2) ? 0 : random_within(random, 20);
    std::vector<Integer> expected;
    for (Word x = -40; x < 40; ++x) {
      if (p.at(x).sign() != p.at(x + 1).sign()) expected.emplace_back(x);
    }
    ASSERT_TRUE(std::ranges::equal(changes.of(p), expected)) << "round " << round;
  }
}

TEST(Box, KeepsEverySumWithinAWord) {
  for (std::uint64_t seed = 1; seed <= 200; ++seed) {
    const Formula formula = random_compact_formula(seed, {.degree = 5, .reach = 1000, .unbounded_one_in = 1});
    const auto box = fit_box(formula, kWordBits);
    ASSERT_TRUE(box);
    for (const SumId sum : formula.sums().ids()) {
      Integer total = 0;
      for (const Summand& summand : formula.sums()[sum]) {
        Integer size = abs(summand.coefficient);
        formula.for_each_factor(summand.monomial,
                                [&](VarId var) { size *= std::max(abs(*(*box)[var].lower), *(*box)[var].upper); });
        total += size;
      }
      EXPECT_LT(total.bit_length(), kWordBits);
    }
  }
}

}  // namespace
}  // namespace localsmt::engine
