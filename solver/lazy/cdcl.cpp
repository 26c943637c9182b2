// The search loop and unit propagation; conflict analysis is in analysis.cpp.
#include "lazy/cdcl.h"

#include <algorithm>
#include "formula/luby.h"

namespace localsmt::engine {

Cdcl::Cdcl(std::uint64_t seed, Habits habits) : random_(seed), habits_(habits) {
  assign(add_proposition(), Cause::kDecision, 0);
}

Claim Cdcl::add_proposition() {
  values_.resize(values_.size() + 2);
  clauses_.add_proposition();
  // Far below what one conflict adds.
  const double age = static_cast<double>(variables_.size()) + 1 + random_.below(8);
  order_.add(habits_.starts_at_newest ? 1e-12 * age : 1e-3 / age);
  return claim_of(variables_.add({}));
}

void Cdcl::add_clause(std::span<const Claim> claims) {
  backtrack(0);
  if (std::ranges::any_of(claims, [&](Claim claim) { return is_true(claim); })) return;
  learned_.assign(claims.begin(), claims.end());
  std::erase_if(learned_, [&](Claim claim) { return is_true(~claim); });
  std::sort(learned_.begin(), learned_.end());
  learned_.erase(std::unique(learned_.begin(), learned_.end()), learned_.end());
  add_work(30);
  if (learned_.empty()) {
    is_refuted_ = true;
  } else if (learned_.size() == 1) {
    assign(learned_[0], Cause::kDecision, 0);
  } else {
    clauses_.add(learned_, 0);
  }
}

void Cdcl::assume(std::vector<Claim> assumptions) {
  backtrack(0);
  assumptions_ = std::move(assumptions);
}

void Cdcl::assign(Claim claim, Cause cause, std::uint32_t reason) {
  values_[claim] = 1;
  values_[~claim] = -1;
  variable(claim) = {level(),           static_cast<std::uint32_t>(trail_.size()), reason, cause, Mark::kNone,
                     !is_negated(claim)};
  trail_.push_back(claim);
}

void Cdcl::imply(Claim claim, const Theory& theory) {
  assign(claim, Cause::kTheory, static_cast<std::uint32_t>(std::ranges::find(theories_, &theory) - theories_.begin()));
}

void Cdcl::decide(Claim claim) {
  level_starts_.push_back(trail_.size());
  if (is_open(claim)) assign(claim, Cause::kDecision, 0);
}

void Cdcl::backtrack(std::uint32_t target) {
  if (target >= level()) return;
  const std::size_t size = level_starts_[target];
  for (Theory* theory : theories_) theory->backtrack(size);
  add_work(4 * (trail_.size() - size));
  for (; trail_.size() > size; trail_.pop_back()) {
    values_[trail_.back()] = values_[~trail_.back()] = 0;
    order_.insert(proposition_of(trail_.back()));
  }
  level_starts_.resize(target);
  propagated_ = std::min(propagated_, size);
}

bool Cdcl::propagate_clauses() {
  while (propagated_ < trail_.size()) {
    const Claim falsified = ~trail_[propagated_++];
    auto& watches = clauses_.watches(falsified);
    add_work(4 + watches.size());
    auto kept = watches.begin();
    for (auto watch = watches.begin(); watch != watches.end(); ++watch) {
      *kept++ = *watch;
      if (is_true(watch->blocker)) continue;
      if (watch->clause == ClauseStore::kBinary) {
        if (is_open(watch->blocker)) {
          assign(watch->blocker, Cause::kBinary, index(~falsified));
          continue;
        }
        conflict_ = {~falsified, ~watch->blocker};
      } else {
        const auto claims = clauses_.claims(watch->clause);
        if (claims[0] == falsified) std::swap(claims[0], claims[1]);
        kept[-1].blocker = claims[0];
        work_ += 4;
        if (is_true(claims[0])) continue;
        const auto other =
            std::find_if(claims.begin() + 2, claims.end(), [&](Claim claim) { return values_[claim] >= 0; });
        if (other != claims.end()) {
          std::swap(claims[1], *other);
          clauses_.watches(claims[1]).push_back(*--kept);
          continue;
        }
        if (is_open(claims[0])) {
          assign(claims[0], Cause::kClause, index(watch->clause));
          continue;
        }
        clauses_.mark_used(watch->clause);
        conflict_.clear();
        for (const Claim claim : claims) conflict_.push_back(~claim);
      }
      watches.erase(kept, watch + 1);
      return false;
    }
    watches.erase(kept, watches.end());
  }
  return true;
}

Theory::Check Cdcl::propagate() {
  do {
    if (!propagate_clauses()) return Theory::Check::kConflict;
    for (Theory* theory : theories_) {
      conflict_.clear();
      // No theory's implications move the trail, which has room for every proposition.
      trail_.reserve(variables_.capacity());
      const Theory::Check check = theory->check(trail_, conflict_);
      if (check != Theory::Check::kConsistent) return check;
      if (propagated_ < trail_.size()) break;
    }
  } while (propagated_ < trail_.size());
  return Theory::Check::kConsistent;
}

std::optional<Claim> Cdcl::next_decision() {
  while (!order_.empty()) {
    const Proposition proposition = order_.pop();
    add_work(12);
    if (!is_open(claim_of(proposition))) continue;
    if (std::ranges::any_of(theories_, [&](Theory* theory) { return theory->is_idle(proposition); })) continue;
    if (habits_.denies) return claim_of(proposition, true);
    for (Theory* theory : theories_) {
      if (const std::optional<bool> truth = theory->present_truth(proposition)) return claim_of(proposition, !*truth);
    }
    return claim_of(proposition, !variables_[proposition].phase);
  }
  return std::nullopt;
}

void Cdcl::maybe_restart() {
  constexpr std::uint64_t kRestartSteps = 64;
  if (steps_since_restart_ < kRestartSteps * luby(restarts_) && clauses_.learned() < 2 * learned_limit_) return;
  ++restarts_;
  steps_since_restart_ = 0;
  backtrack(0);
  if (clauses_.learned() < learned_limit_) return;
  add_work(2 * clauses_.size());
  clauses_.reduce();
  learned_limit_ = std::max(learned_limit_, clauses_.learned()) + 300;
}

Cdcl::Result Cdcl::solve(Budget& budget) {
  budget_ = &budget;
  while (!is_refuted_) {
    budget.work -= std::exchange(work_, 0);
    if (!budget.remains()) return Result::kPaused;
    const Theory::Check check = propagate();
    if (check == Theory::Check::kUnfinished) continue;
    if (check == Theory::Check::kConflict) {
      --budget.steps;
      ++steps_since_restart_;
      is_refuted_ = !learn();
      continue;
    }
    maybe_restart();
    if (level() < assumptions_.size()) {
      const Claim assumption = assumptions_[level()];
      if (is_true(~assumption)) {
        collect_failed(assumption);
        return Result::kAssumptionsFail;
      }
      decide(assumption);
    } else if (const std::optional<Claim> claim = next_decision()) {
      decide(*claim);
    } else {
      std::optional<Claim> split;
      for (Theory* theory : theories_) split = split ? split : theory->split();
      if (!split) return Result::kModel;
      --budget.steps;
      ++steps_since_restart_;
      decide(*split);
    }
  }
  return Result::kRefuted;
}

}  // namespace localsmt::engine
