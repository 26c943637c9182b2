#include "search/sweep_search.h"

#include "search/chain.h"
#include "search/clause_weights.h"
#include "search/widening.h"

namespace localsmt::engine {
namespace {

template <class Number>
class SweepSearch final : public Walk<Number> {
 public:
  SweepSearch(const Formula& formula, const Table<VarId, Interval>& box, std::uint64_t seed)
      : Walk<Number>(formula, box, seed),
        layout_(state_.layout()),
        weights_(state_, TUNE("SP", 3) * 1e-4),
        repair_(state_, tabu_, random_),
        chain_(state_, repair_) {}

 private:
  using Walk<Number>::state_;
  using Walk<Number>::random_;
  using Walk<Number>::tabu_;
  using Walk<Number>::step_;

  void restart(Table<VarId, Number>& values) override {
    ++restarts_;
    for (const VarId var : values.ids()) {
      values[var] = std::clamp(Number(0), state_.lowest(var), state_.highest(var));
      const Interval& domain = layout_.formula.domain(var);
      if (TUNE("RINIT", 0) && domain.is_bounded())
        values[var] = this->random_value(var, state_.highest(var) - state_.lowest(var));
    }
    weights_.reset();
    repair_.sweep().reward_approach(TUNE("APP", 1));
    overflows_at_restart_ = state_.overflows();
  }

  std::uint64_t patience() const override {
    if (state_.overflows() > overflows_at_restart_ + 100) return 0;
    const std::uint64_t luby = restarts_ & (~restarts_ + 1);
    return luby * (TUNE("PAT", 1000) + TUNE("PATV", 10) * layout_.kinds.size());
  }

  void perform(const Move<Number>& move) {
    state_.apply(move);
    forbid_undoing(move);
  }
  void forbid_undoing(const Move<Number>& move) {
    tabu_.record(move, step_, TUNE("TB", 3) + random_.below(TUNE("TS", 10)));
  }

  void step() override {
    const auto is_free = [&](VarId var, bool upward) { return !tabu_.forbids(var, upward, step_); };
    repair_.scatters = random_.below(100) < unsigned(TUNE("SCAT", 10));
    const auto falsified = state_.falsified();
    const std::size_t count = std::min<std::size_t>(falsified.size(), TUNE("K", 4));
    const std::size_t first = random_.below(falsified.size());
    BestMove<Number> best;
    BestMove<Number> own;
    for (std::size_t at = 0; at < count; ++at) {
      const ClauseId clause =
          count == falsified.size() || at == 0 ? falsified[(first + at) % falsified.size()] : random_.pick(falsified);
      repair_.offer_moves(clause, TUNE("W", 16), is_free, best);
      if (at == 0) own = best;
    }
    if (best.move && best.score > 0) return perform(*best.move);

    const ClauseId clause = falsified[first];
    if (own.move && random_.below(100) < unsigned(TUNE("CP", 0))) {
      const auto moves = chain_.attempt(*own.move, TUNE("CL", 4));
      for (const Move<Number>& move : moves) forbid_undoing(move);
      if (!moves.empty()) return;
    }
    weights_.update(random_);
    if (random_.below(100) >= unsigned(TUNE("FORCE", 0)) && own.move && own.score < 0) return;
    if (TUNE("BEST", 0) && best.move) return perform(*best.move);
    if (own.move && random_.below(1000) >= unsigned(TUNE("NOISE", 2))) return perform(*own.move);
    if (!own.move && random_.below(100) >= unsigned(TUNE("KICK", 30))) return;
    kick(clause);
  }

  // A step of a random variable: the way out where products are zero, or every move is tabu.
  void kick(ClauseId clause) {
    const VarId var = random_.pick(layout_.members[random_.pick(layout_.literals[clause]).atom]).var;
    const Word delta = random_.one_in(2) ? 1 : -1;
    for (const Move<Number>& move : {Move<Number>{var, delta}, Move<Number>{var, -delta}}) {
      if (state_.allows(move)) return perform(move);
    }
  }

  const Layout<Number>& layout_;
  ClauseWeights<Number> weights_;
  Repair<Number> repair_;
  Chain<Number> chain_;
  std::uint64_t restarts_ = 0;
  std::uint64_t overflows_at_restart_ = 0;
};

}  // namespace

std::unique_ptr<Searcher> make_sweep_search(const Formula& formula, std::uint64_t seed) {
  return make_widening<SweepSearch>(formula, seed);
}

}  // namespace localsmt::engine
