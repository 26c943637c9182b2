#include "scramble/scramble.h"

#include <gtest/gtest.h>

#include <cstdlib>
#include <random>
#include <set>

#include "smtlib/script_error.h"
#include "support/folder.h"

namespace localsmt::engine {
namespace {

using batch::has;

std::string scrambled(const std::string& script, std::uint64_t seed = 1) {
  std::string text;
  scramble(TextInput::from_string(script), seed, [&](std::string_view piece) { text += piece; });
  return text;
}

std::size_t variants(const std::string& script) {
  std::set<std::string> seen;
  for (std::uint64_t seed = 0; seed < 200; ++seed) seen.insert(scrambled(script, seed));
  return seen.size();
}

std::string z3_answers(const std::string& script) {
  const batch::Folder folder;
  const std::string command = "z3 '" + folder.write("in.smt2", script) + "' > '" + folder / "out" + "'";
  return std::system(command.c_str()) == 0 ? folder.read("out") : "z3 failed: " + folder.read("out");
}

// Each script calls all its own names `my...`, or after a theory's.
void expect_answers(const std::string& script, const std::string& answers) {
  EXPECT_EQ(z3_answers(script), answers);
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    const std::string text = scrambled(script, seed);
    EXPECT_FALSE(has(text, "my")) << text;
    EXPECT_EQ(z3_answers(text), answers) << text;
  }
}

TEST(Scramble, DropsTheHeaderAndKeepsTheRest) {
  EXPECT_EQ(scrambled("; note\n(set-info :source |by (me|)(set-option :seed 3)(set-logic QF_LIA)(set-info :status sat)"
                      "(declare-fun |a b| () Int)(assert (< |a b| x1 |free one|))(echo \"a \"\"b\")(exit) ))"),
            "(set-option :seed 3)\n(set-logic QF_LIA)\n(declare-fun x2 () Int)\n(assert (< x2 x1 |free one|))\n"
            "(echo \"a \"\"b\")\n(exit)\n");
}

TEST(Scramble, ReachesEveryOrderThatMeansTheSameAndNoOther) {
  EXPECT_EQ(variants("(assert (+ 1 2 3))"), 6U);
  EXPECT_EQ(variants("(assert (=> (< (- 1 2) (div 3 4)) (ite a b c)))"), 1U);
  EXPECT_EQ(variants("(assert a)(assert b)(check-sat)(assert c)(assert d)"), 4U);
  EXPECT_EQ(variants("(declare-const a Int)(declare-const p Bool)"), 4U);
  EXPECT_EQ(variants("(minimize a)(maximize b)(assert-soft c)(assert-soft d)(get-value (e f))"), 1U);
  EXPECT_EQ(variants("(assert (iff ((_ at-most 1) a b c) ((_ pble 2 1 2) d e)))"), 12U);
  EXPECT_EQ(variants("(set-logic QF_IDL)(assert (or (= (- a b) 3) (= a b)))"), 4U);
}

TEST(Scramble, RespectsScopes) {
  expect_answers(
      "(declare-const my Int)(define-fun my_f ((my Int) (abs Int)) Int (- my abs))(assert (= my (abs 5)))"
      "(define-fun my_g () Int (my_f 1 my))(declare-const Int Int)(assert (= Int my_g))"
      "(assert (let ((my 1) (my_y my)) (let ((true false)) (and (= my 1) (= my_y 5) (not true)))))(assert true)"
      "(check-sat)(push 1)(declare-const my_z Bool)(assert (and my_z (> Int 0)))(check-sat)(pop 1)"
      "(declare-const my_z Int)(assert (= my_z Int (- 4)))(check-sat)",
      "sat\nunsat\nsat\n");
  expect_answers(
      "(declare-const my Int)(assert (! (> my 0) :named my_a))(define-fun my_b () Bool (not my_a))"
      "(assert (or (! (< my 9) :named my_c) my_c my_b))(check-sat)(check-sat-assuming (my_b))"
      "(assert (> my 1))(declare-const my Bool)(assert (as my Bool))(check-sat)",
      "sat\nunsat\nsat\n");
}

TEST(Scramble, GivesANameBackToItsTheoryAfterPop) {
  const std::string script = "(push 2)(declare-const pi Int)(pop 1)(assert pi)";
  EXPECT_PRED2(has, scrambled(script), "(assert pi)");
  EXPECT_PRED2(has, scrambled("(set-option :global-declarations true)" + script), "(assert x1)");
}

TEST(Scramble, PassesOtherTheories) {
  expect_answers(
      "(declare-sort my_U 0)(define-sort my_Map (my_T) (Array my_T Int))(declare-const select (my_Map my_U))"
      "(declare-fun my_f (my_U) (_ BitVec 8))(declare-const extract my_U)(declare-const my_s String)"
      "(assert (= select ((as const (my_Map my_U)) 2)))(assert (= (str.++ my_s \"b\") \"ab\"))"
      "(assert (= ((_ extract 3 0) (bvadd (my_f extract) #x01)) #b0000))(check-sat)"
      "(assert (forall ((my_u my_U)) (! (= (my_f my_u) #x00) :pattern ((my_f my_u)))))(check-sat)",
      "sat\nunsat\n");
  expect_answers(
      "(declare-datatypes ((my_L 1)) ((par (my_T) ((my_nil) (my_cons (my_head my_T) (my_tail (my_L my_T)))))))"
      "(declare-datatypes () ((my_Colour my_red my_blue)))(declare-datatype my_P ((my_pair (my_one Int))))"
      "(define-funs-rec ((my_len ((my_l (my_L Int))) Int))"
      " ((match my_l ((my_nil 0) ((my_cons my_h my_t) (+ 1 (my_len my_t)))))))"
      "(declare-const my_c my_Colour)(assert (not (is-my_red my_c)))"
      "(assert (= (my_len (my_cons 3 (as my_nil (my_L Int)))) (my_one (my_pair 1))))(check-sat)"
      "(assert (not ((_ is my_blue) my_c)))(check-sat)",
      "sat\nunsat\n");
}

TEST(Scramble, PassesZ3sExtensions) {
  expect_answers(
      "(declare-const my_p Bool)(declare-const my_q Bool)(declare-const my Int)(declare-const smt Int)"
      "(assert ((_ pbeq 2 1 2) my_p my_q))(assert ((_ at-least 1) my_p my_q))(assert (implies my_q (< 0 my 9)))"
      "(assert (is_int (/ (to_real my) 2.5)))(assert (= smt (rem my 3)))(check-sat-using (then simplify smt))"
      "(eval (- my smt) :completion true)(eval my_p)",
      "sat\n3\nfalse\n");
  expect_answers(
      "(declare-const my Int)(declare-const my_y Int)(assert (<= 0 my my_y 9))"
      "(assert-soft (< my 3) :weight 2 :id g)(assert-soft (> my 5) :weight 1 :id g)"
      "(maximize my)(minimize (- my_y my))(check-sat)(eval my)(eval my_y)",
      "sat\n2\n2\n");
}

TEST(Scramble, NeedsNoStackForDeepTerms) {
  constexpr std::size_t kDepth = 200'000;
  std::string script = "(assert ";
  for (std::size_t level = 0; level < kDepth; ++level) script += "(let ((a (+ 1 1))) ";
  const std::string text = scrambled(script + "a" + std::string(kDepth + 1, ')'));
  EXPECT_TRUE(text.ends_with("(let ((x1 (+ 1 1))) x1" + std::string(kDepth + 1, ')') + "\n"));
}

TEST(Scramble, RefusesWhatIsNoScript) {
  EXPECT_THROW(scrambled("(assert (> x 1)"), ScriptError);
  EXPECT_THROW(scrambled("assert"), ScriptError);
}

TEST(Scramble, KeepsEveryParenthesisOfMalformedCommands) {
  const std::vector<std::string> words{"assert",
                                       "let",
                                       "forall",
                                       "!",
                                       "_",
                                       "as",
                                       "match",
                                       "par",
                                       ":named",
                                       ":pattern",
                                       "a",
                                       "is-a",
                                       "and",
                                       "push",
                                       "pop",
                                       "define-fun",
                                       "define-funs-rec",
                                       "declare-fun",
                                       "define-sort",
                                       "declare-datatypes",
                                       "declare-datatype"};
  std::mt19937 random(1);
  for (int round = 0; round < 3000; ++round) {
    std::string script;
    std::size_t depth = 0;
    for (int token = 0; token < 40; ++token) {
      const std::size_t kind = depth == 0 ? 0 : random() % 4;
      script += kind == 0 ? "(" : kind == 1 ? ")" : words[random() % words.size()] + " ";
      depth += kind == 0 ? 1 : kind == 1 ? -1 : 0;
    }
    script.append(depth, ')');
    const std::string text = scrambled(script);
    ASSERT_EQ(std::count(text.begin(), text.end(), ')'), std::count(script.begin(), script.end(), ')')) << script;
  }
}

}  // namespace
}  // namespace localsmt::engine
