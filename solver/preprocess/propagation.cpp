// Unit propagation, interleaved with interval reasoning: a unit clause narrows its sum, a narrowed sum decides the
// other atoms over it, and a narrowed variable narrows the sums that it stands in. Bounds on one variable become its
// domain, and opposite bounds on a sum become an equality.
#include <algorithm>
#include <deque>

#include "formula/range.h"
#include "preprocess/passes.h"

namespace localsmt::engine {
namespace {

// A cycle of inequalities can tighten its bounds for ever, one at a time or by squaring them.
constexpr std::uint32_t kMaxTightenings = 24;
constexpr std::size_t kMaxDerivedBits = 62;
constexpr std::size_t kMaxFixedBits = 1 << 16;

class Propagator {
 public:
  // With `keeps_bounds`, a sum narrows its variables to intervals; without, only where it fixes them.
  Propagator(Workspace& workspace, bool keeps_bounds)
      : workspace_(workspace),
        formula_(workspace.formula()),
        occurrences_(workspace.occurrences()),
        keeps_bounds_(keeps_bounds),
        budget_(workspace.budget()),
        is_true_(2 * formula_.atoms().size()),
        false_count_(formula_.clauses().size()),
        demand_of_(formula_.sums().size()),
        demands_(1),
        is_queued_(formula_.sums().size()),
        tightenings_(formula_.variable_count()) {}

  bool run() {
    for (const ClauseId clause : formula_.clauses().ids()) {
      const auto literals = formula_.clauses()[clause];
      if (literals.size() == 1) {
        demand(literals[0]);
      } else {
        narrow_to_hull(literals);
      }
    }
    while (!formula_.is_refuted() && (!fresh_.empty() || (!sums_.empty() && budget_ > 0))) {
      workspace_.poll();
      if (!fresh_.empty()) {
        const Literal literal = fresh_.back();
        fresh_.pop_back();
        for (const ClauseId clause : occurrences_.clauses[~literal]) shorten(clause);
      } else {
        const SumId sum = sums_.front();
        sums_.pop_front();
        is_queued_[sum] = 0;
        revise(sum);
      }
    }
    if (changed_ && !formula_.is_refuted()) commit();
    return changed_;
  }

 private:
  enum class DemandId : std::uint32_t {};

  void enqueue(SumId sum) {
    if (std::exchange(is_queued_[sum], 1) == 0) sums_.push_back(sum);
  }

  void narrow(VarId var, const Interval& interval) {
    if (!workspace_.narrow(var, interval)) return;
    changed_ = true;
    budget_ -= static_cast<std::int64_t>(occurrences_.sums[var].size());
    if (budget_ < 0) return;
    for (const SumId sum : occurrences_.sums[var]) enqueue(sum);
  }

  // Atoms over one variable, as in `x = 0 or x = 3`, bound it by their hull.
  void narrow_to_hull(std::span<const Literal> literals) {
    const SumId sum = formula_.atom(literals[0]).sum;
    if (std::ranges::any_of(literals, [&](Literal literal) { return formula_.atom(literal).sum != sum; })) return;
    const std::optional<VarId> var = formula_.lone_variable(sum);
    if (!var) return;
    Interval all = allowed_by(formula_, literals[0]);
    for (const Literal literal : literals) all = hull(all, allowed_by(formula_, literal));
    narrow(*var, all);
  }

  void set_true(Literal literal) {
    if (is_true_[~literal]) formula_.refute();
    if (std::exchange(is_true_[literal], 1) != 0) return;
    fresh_.push_back(literal);
  }

  // `literal` must hold, and must go on being demanded once the clause that says so is gone.
  void demand(Literal literal) {
    const SumId sum = formula_.atom(literal).sum;
    const std::optional<VarId> var = formula_.lone_variable(sum);
    changed_ |=
        is_true_[literal] || occurrences_.clauses[literal].size() > 1 || !occurrences_.clauses[~literal].empty();
    if (is_true_[literal]) return;
    set_true(literal);
    if (is_disequality(formula_, literal)) return disequalities_.push_back(literal);
    if (var) {
      changed_ = true;
      return narrow(*var, allowed_by(formula_, literal));
    }
    if (demand_of_[sum] == DemandId{}) demand_of_[sum] = demands_.add({sum, {}});
    Interval& demanded = demands_[demand_of_[sum]].interval;
    const Interval allowed = allowed_by(formula_, literal);
    changed_ |= (demanded.lower && allowed.lower) || (demanded.upper && allowed.upper);
    demanded.narrow(allowed);
    changed_ |= demanded.is_point() && !allowed.is_point();
    if (demanded.is_empty()) formula_.refute();
    enqueue(sum);
  }

  void shorten(ClauseId clause) {
    const auto literals = formula_.clauses()[clause];
    if (++false_count_[clause] + 1 < literals.size()) return;
    const auto open = std::ranges::find_if(literals, [&](Literal literal) { return !is_true_[~literal]; });
    if (open == literals.end()) return formula_.refute();
    demand(*open);
  }

  void revise(SumId sum) {
    const auto summands = formula_.sums()[sum];
    budget_ -= static_cast<std::int64_t>(summands.size() + occurrences_.atoms[sum].size());
    Interval range = range_of(formula_, formula_.domains(), summands);
    const Interval demanded = demands_[demand_of_[sum]].interval;
    const bool binds = range.narrow(demanded);
    if (range.is_empty()) return formula_.refute();
    for (const AtomId id : occurrences_.atoms[sum]) {
      const Atom& atom = formula_.atoms()[id];
      if (const std::optional<bool> truth = decide(range, atom.relation, atom.bound)) {
        changed_ |= !is_true_[literal_of(id, !*truth)];
        set_true(literal_of(id, !*truth));
      }
    }
    if (binds) tighten(summands, demanded);
  }

  // Each summand is at most the demanded upper bound less the least that the others come to, and likewise below.
  void tighten(std::span<const Summand> summands, const Interval& demanded) {
    Integer least = 0;
    Integer most = 0;
    int open_below = 0;
    int open_above = 0;
    parts_.clear();
    for (const Summand& summand : summands) {
      Interval& part = parts_.emplace_back(Interval::point(0));
      part.add_scaled(range_of(formula_, formula_.domains(), summand.monomial), summand.coefficient);
      least += part.lower.value_or(0);
      most += part.upper.value_or(0);
      open_below += part.lower ? 0 : 1;
      open_above += part.upper ? 0 : 1;
      if (open_below > 1 && open_above > 1) return;
    }
    for (std::size_t at = 0; at < summands.size() && is_variable(summands[at].monomial); ++at) {
      const Interval& part = parts_[at];
      const Integer& coefficient = summands[at].coefficient;
      Interval allowed;
      const auto limit = [&](const Integer& room, bool is_upper) {
        if (is_upper == (coefficient > 0)) {
          allowed.upper = floor_div(room, coefficient);
        } else {
          allowed.lower = ceil_div(room, coefficient);
        }
      };
      if (demanded.upper && open_below == (part.lower ? 0 : 1))
        limit(*demanded.upper - least + part.lower.value_or(0), true);
      if (demanded.lower && open_above == (part.upper ? 0 : 1))
        limit(*demanded.lower - most + part.upper.value_or(0), false);
      offer(variable_of(summands[at].monomial), std::move(allowed));
    }
  }

  void offer(VarId var, Interval allowed) {
    Interval result = formula_.domain(var);
    if (!result.narrow(allowed)) return;
    if (result.is_empty() || (result.is_point() && result.lower->bit_length() < kMaxFixedBits))
      return narrow(var, result);
    if (!keeps_bounds_ || ++tightenings_[var] > kMaxTightenings) return;
    if (allowed.lower && allowed.lower->bit_length() > kMaxDerivedBits) allowed.lower.reset();
    if (allowed.upper && allowed.upper->bit_length() > kMaxDerivedBits) allowed.upper.reset();
    narrow(var, allowed);
  }

  void commit() {
    const auto shorten = [&](ClauseId, std::vector<Literal>& literals) {
      if (std::ranges::any_of(literals, [&](Literal literal) { return is_true_[literal] != 0; })) return false;
      std::erase_if(literals, [&](Literal literal) { return is_true_[~literal] != 0; });
      return true;
    };
    workspace_.rewrite(shorten, [&] {
      for (const Demand& demand : demands_) {
        workspace_.poll();
        formula_.require(workspace_.without_fixed(Polynomial::of(formula_.sums()[demand.sum])), demand.interval);
      }
      for (const Literal literal : disequalities_) {
        workspace_.poll();
        const Polynomial difference = Polynomial::of(formula_.sum(literal), -formula_.atom(literal).bound);
        formula_.add_clause({~formula_.compare(workspace_.without_fixed(difference), Relation::kEqual)});
      }
    });
  }

  struct Demand {
    SumId sum{};
    Interval interval;
  };

  Workspace& workspace_;
  Formula& formula_;
  const Occurrences& occurrences_;
  bool keeps_bounds_;
  std::int64_t budget_;
  bool changed_ = false;
  Table<Literal, std::uint8_t> is_true_;
  Table<ClauseId, std::uint32_t> false_count_;
  // Demand 0 demands nothing.
  Table<SumId, DemandId> demand_of_;
  Table<DemandId, Demand> demands_;
  std::vector<Literal> disequalities_;
  std::vector<Literal> fresh_;
  std::deque<SumId> sums_;
  Table<SumId, std::uint8_t> is_queued_;
  Table<VarId, std::uint32_t> tightenings_;
  std::vector<Interval> parts_;
};

}  // namespace

bool propagate_units(Workspace& workspace) { return Propagator(workspace, false).run(); }

bool propagate_bounds(Workspace& workspace) { return Propagator(workspace, true).run(); }

}  // namespace localsmt::engine
