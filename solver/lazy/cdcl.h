// Conflict-driven clause learning with theories that check each partial assignment. CaDiCaL 1.5 has no such hook, and
// checking whole assignments only costs a SAT call for every arithmetic conflict.
#pragma once

#include <span>
#include <vector>

#include "formula/random.h"
#include "formula/searcher.h"
#include "lazy/clause_store.h"
#include "lazy/decision_order.h"
#include "lazy/habits.h"
#include "lazy/theory.h"

namespace localsmt::engine {

class Cdcl {
 public:
  enum class Result : std::uint8_t { kModel, kPaused, kAssumptionsFail, kRefuted };

  Cdcl(std::uint64_t seed, Habits habits);

  Claim add_proposition();
  // Returns to level 0 first.
  void add_clause(std::span<const Claim> claims);
  void add_clause(std::initializer_list<Claim> claims) { add_clause(std::span(claims.begin(), claims.size())); }
  void add_theory(Theory& theory) { theories_.push_back(&theory); }
  void prefer(Claim claim) { variables_[proposition_of(claim)].phase = !is_negated(claim); }
  void assume(std::vector<Claim> assumptions);
  void restart() { backtrack(0); }

  // A conflict or a split is a step.
  Result solve(Budget& budget);
  // After kAssumptionsFail: assumptions that cannot all hold.
  std::span<const Claim> failed_assumptions() const { return learned_; }

  bool is_true(Claim claim) const { return values_[claim] > 0; }
  bool is_open(Claim claim) const { return values_[claim] == 0; }
  // True without any decision or assumption.
  bool is_fact(Claim claim) const { return is_true(claim) && variables_[proposition_of(claim)].level == 0; }
  std::size_t fact_count() const { return level_starts_.empty() ? trail_.size() : level_starts_[0]; }
  std::size_t trail_position(Claim claim) const { return variables_[proposition_of(claim)].position; }
  // For theories: `claim` is open, and follows from the trail.
  void imply(Claim claim, const Theory& theory);
  void add_work(std::size_t work) { work_ += static_cast<std::int64_t>(work); }
  // The work left in the present slice.
  bool has_time() const { return budget_ != nullptr && budget_->remains() && work_ < budget_->work; }
  Random& random() { return random_; }

 private:
  enum class Cause : std::uint8_t { kDecision, kBinary, kClause, kTheory };
  enum class Mark : std::uint8_t { kNone, kSeen, kNeeded };
  struct Variable {
    std::uint32_t level = 0;
    std::uint32_t position = 0;
    // The other claim, the clause or the theory, as `cause` says.
    std::uint32_t reason = 0;
    Cause cause = Cause::kDecision;
    Mark mark = Mark::kNone;
    bool phase = false;
  };

  Variable& variable(Claim claim) { return variables_[proposition_of(claim)]; }
  std::uint32_t level() const { return static_cast<std::uint32_t>(level_starts_.size()); }
  void assign(Claim claim, Cause cause, std::uint32_t reason);
  void decide(Claim claim);
  void backtrack(std::uint32_t target);
  bool propagate_clauses();
  Theory::Check propagate();
  // Appends the true claims from which `claim` followed.
  void reasons_of(Claim claim, std::vector<Claim>& reasons);
  bool learn();
  void resolve_to_first_cut();
  bool is_redundant(Claim claim, int depth);
  void collect_failed(Claim assumption);
  void clear_marks();
  std::optional<Claim> next_decision();
  void maybe_restart();

  Random random_;
  Habits habits_;
  std::vector<Theory*> theories_;
  ClauseStore clauses_;
  DecisionOrder order_;
  Table<Claim, std::int8_t> values_;
  Table<Proposition, Variable> variables_;
  std::vector<Claim> trail_;
  std::vector<std::size_t> level_starts_;
  std::size_t propagated_ = 0;
  std::vector<Claim> assumptions_;
  // The true claims of a conflict; also the stack of reasons while it is analysed.
  std::vector<Claim> conflict_;
  std::vector<Claim> learned_;
  std::vector<Claim> marked_;
  bool is_refuted_ = false;
  const Budget* budget_ = nullptr;
  std::int64_t work_ = 0;
  std::uint64_t restarts_ = 1;
  std::uint64_t steps_since_restart_ = 0;
  std::size_t learned_limit_ = 4000;
};

}  // namespace localsmt::engine
