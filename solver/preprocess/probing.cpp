// A literal from which unit propagation reaches a contradiction is false. Local search cannot see that, and in an
// unrolled program spends its steps on paths that lead nowhere.
#include <algorithm>

#include "formula/range.h"
#include "preprocess/passes.h"

namespace localsmt::engine {
namespace {

// Atoms over one sum decide each other; with more than these, listing the pairs would cost too much.
constexpr std::size_t kMaxSiblings = 64;
// Each failed literal earns this part of the budget again, so that only a formula that has them pays for the search.
constexpr std::int64_t kRewardDivisor = 16;
constexpr std::int64_t kMaxRewards = 20 * kRewardDivisor;

Lists<Literal, Literal> list_consequences(const Formula& formula, const Occurrences& occurrences) {
  return Lists<Literal, Literal>::gather(occurrences.clauses.size(), [&](auto emit) {
    for (const ClauseId clause : formula.clauses().ids()) {
      const auto literals = formula.clauses()[clause];
      if (literals.size() != 2) continue;
      emit(~literals[0], literals[1]);
      emit(~literals[1], literals[0]);
    }
    for (const SumId sum : formula.sums().ids()) {
      const auto siblings = occurrences.atoms[sum];
      if (siblings.size() < 2 || siblings.size() > kMaxSiblings) continue;
      for (const AtomId own : siblings) {
        for (const Literal literal : {literal_of(own), ~literal_of(own)}) {
          if (is_disequality(formula, literal)) continue;
          const Interval allowed = allowed_by(formula, literal);
          for (const AtomId other : siblings) {
            const Atom& atom = formula.atoms()[other];
            const std::optional<bool> truth = other == own ? std::nullopt : decide(allowed, atom.relation, atom.bound);
            if (truth) emit(literal, literal_of(other, !*truth));
          }
        }
      }
    }
  });
}

class Prober {
 public:
  explicit Prober(Workspace& workspace)
      : workspace_(workspace),
        formula_(workspace.formula()),
        occurrences_(workspace.occurrences()),
        consequences_(list_consequences(formula_, occurrences_)),
        budget_(workspace.budget()),
        is_true_(occurrences_.clauses.size()),
        passed_in_(occurrences_.clauses.size()) {}

  // The literals that have turned out true.
  std::vector<Literal> run() {
    for (const ClauseId clause : formula_.clauses().ids()) {
      const auto literals = formula_.clauses()[clause];
      if (literals.size() == 1 && !assume(literals[0])) formula_.refute();
    }
    const auto given = static_cast<std::ptrdiff_t>(trail_.size());
    for (std::size_t known = SIZE_MAX; known != trail_.size() && may_go_on();) {
      known = trail_.size();
      ++round_;
      for (std::size_t at = formula_.atoms().size(); at-- > 0 && may_go_on();) {
        workspace_.poll();
        const Literal literal = literal_of(AtomId{static_cast<std::uint32_t>(at)});
        probe(literal);
        probe(~literal);
      }
    }
    return {trail_.begin() + given, trail_.end()};
  }

 private:
  bool may_go_on() const { return budget_ > 0 && !formula_.is_refuted(); }

  void probe(Literal literal) {
    if (is_true_[literal] || is_true_[~literal] || passed_in_[literal] == round_ || consequences_[literal].empty())
      return;
    const std::size_t known = trail_.size();
    const bool passes = assume(literal);
    for (; trail_.size() > known; trail_.pop_back()) {
      is_true_[trail_.back()] = 0;
      // What follows from a literal that passes would pass too.
      if (passes) passed_in_[trail_.back()] = round_;
    }
    if (passes) return;
    if (++rewards_ <= kMaxRewards) budget_ += workspace_.budget() / kRewardDivisor;
    if (!assume(~literal)) formula_.refute();
  }

  // False on a contradiction.
  bool assume(Literal literal) {
    std::size_t next = trail_.size();
    if (!set(literal)) return false;
    for (; next < trail_.size(); ++next) {
      const Literal fresh = trail_[next];
      budget_ -= static_cast<std::int64_t>(consequences_[fresh].size() + occurrences_.clauses[~fresh].size());
      if (!std::ranges::all_of(consequences_[fresh], [&](Literal other) { return set(other); }) ||
          !std::ranges::all_of(occurrences_.clauses[~fresh], [&](ClauseId clause) { return visit(clause); }))
        return false;
    }
    return true;
  }

  bool set(Literal literal) {
    if (is_true_[~literal]) return false;
    if (std::exchange(is_true_[literal], 1) == 0) trail_.push_back(literal);
    return true;
  }

  bool visit(ClauseId clause) {
    std::optional<Literal> open;
    for (const Literal literal : formula_.clauses()[clause]) {
      if (is_true_[~literal]) continue;
      if (open || is_true_[literal]) return true;
      open = literal;
    }
    return open && set(*open);
  }

  Workspace& workspace_;
  Formula& formula_;
  const Occurrences& occurrences_;
  Lists<Literal, Literal> consequences_;
  std::int64_t budget_;
  std::int64_t rewards_ = 0;
  std::uint32_t round_ = 0;
  Table<Literal, std::uint8_t> is_true_;
  Table<Literal, std::uint32_t> passed_in_;
  std::vector<Literal> trail_;
};

}  // namespace

bool probe_literals(Workspace& workspace) {
  Formula& formula = workspace.formula();
  const std::vector<Literal> units = Prober(workspace).run();
  if (units.empty() || formula.is_refuted()) return formula.is_refuted();
  workspace.rewrite([](ClauseId, std::vector<Literal>&) { return true; },
                    [&] {
                      for (const Literal unit : units) formula.add_clause({unit});
                    });
  return true;
}

}  // namespace localsmt::engine
