// Bounded variable elimination: a Boolean variable's clauses give way to their resolvents, when those are no more.
#include <algorithm>

#include "preprocess/passes.h"

namespace localsmt::engine {
namespace {

constexpr std::size_t kMaxPairs = 64;
constexpr std::size_t kMaxResolventLength = 12;

class BooleanEliminator {
 public:
  explicit BooleanEliminator(Workspace& workspace)
      : workspace_(workspace),
        formula_(workspace.formula()),
        occurrences_(workspace.occurrences()),
        budget_(workspace.budget()),
        is_dead_(formula_.clauses().size()) {}

  bool run() {
    std::vector<std::pair<VarId, Literal>> candidates;
    for (const VarId var : formula_.variables()) {
      const std::optional<Literal> is_set = occurrences_.pure_boolean(formula_, var);
      if (is_set && pairs(*is_set) <= kMaxPairs) candidates.emplace_back(var, *is_set);
    }
    if (candidates.empty()) return false;
    std::ranges::stable_sort(candidates, {}, [&](const auto& candidate) { return pairs(candidate.second); });
    added_with_.resize(occurrences_.clauses.size());
    for (const auto& [var, is_set] : candidates) {
      workspace_.poll();
      if (budget_ > 0) eliminate(var, is_set);
    }
    if (eliminated_.empty()) return false;

    workspace_.rewrite([&](ClauseId clause, std::vector<Literal>&) { return !is_dead_[clause]; },
                       [&] {
                         for (const ClauseId added : added_.ids()) {
                           if (!is_dead_[make_id<ClauseId>(first_added_ + index(added))])
                             formula_.add_clause(added_[added]);
                         }
                       });
    // A variable is set exactly when some clause needs that.
    workspace_.on_undo(
        [owners = std::move(eliminated_), needs = std::move(needs_)](const Formula& formula, Assignment& values) {
          for (std::size_t at = owners.size(); at-- > 0;) {
            if (at + 1 == owners.size() || owners[at + 1] != owners[at]) values[owners[at]] = 0;
            if (!holds(formula, values, needs[make_id<ClauseId>(at)])) values[owners[at]] = 1;
          }
        });
    return true;
  }

 private:
  std::size_t pairs(Literal literal) const {
    return occurrences_.clauses[literal].size() * occurrences_.clauses[~literal].size();
  }

  // Resolvents are numbered on from the formula's clauses.
  std::span<const Literal> literals(ClauseId clause) const {
    return index(clause) < first_added_ ? formula_.clauses()[clause]
                                        : added_[make_id<ClauseId>(index(clause) - first_added_)];
  }

  void collect(Literal literal, std::vector<ClauseId>& clauses) const {
    clauses.assign(occurrences_.clauses[literal].begin(), occurrences_.clauses[literal].end());
    clauses.insert(clauses.end(), added_with_[literal].begin(), added_with_[literal].end());
    std::erase_if(clauses, [&](ClauseId clause) { return is_dead_[clause] != 0; });
  }

  // A literal costs the search one visit for each of its variables.
  std::size_t weight(std::span<const Literal> clause) const {
    std::size_t total = 0;
    for (const Literal literal : clause) total += formula_.sum(literal).size();
    return total;
  }

  // False if the resolvent always holds.
  bool resolve(ClauseId a, ClauseId b, AtomId pivot) {
    resolvent_.clear();
    std::ranges::set_union(literals(a), literals(b), std::back_inserter(resolvent_));
    budget_ -= static_cast<std::int64_t>(resolvent_.size());
    std::erase_if(resolvent_, [&](Literal literal) { return atom_of(literal) == pivot; });
    return std::ranges::adjacent_find(resolvent_, [](Literal x, Literal y) { return x == ~y; }) == resolvent_.end();
  }

  bool pays(AtomId pivot) {
    if (positive_.empty() || positive_.size() * negative_.size() > kMaxPairs) return false;
    std::size_t clauses_left = positive_.size() + negative_.size();
    std::size_t weight_left = 0;
    for (const auto* side : {&positive_, &negative_}) {
      for (const ClauseId clause : *side) weight_left += 2 * weight(literals(clause));
    }
    for (const ClauseId a : positive_) {
      for (const ClauseId b : negative_) {
        if (!resolve(a, b, pivot)) continue;
        if (clauses_left-- == 0 || resolvent_.size() > kMaxResolventLength || weight(resolvent_) > weight_left)
          return false;
        weight_left -= weight(resolvent_);
      }
    }
    return true;
  }

  void eliminate(VarId var, Literal is_set) {
    collect(is_set, positive_);
    collect(~is_set, negative_);
    if (!pays(atom_of(is_set))) return;
    for (const ClauseId a : positive_) {
      for (const ClauseId b : negative_) {
        if (!resolve(a, b, atom_of(is_set))) continue;
        added_.add(resolvent_);
        const ClauseId id = is_dead_.add(0);
        for (const Literal literal : resolvent_) added_with_[literal].push_back(id);
      }
      eliminated_.push_back(var);
      needs_.add(literals(a));
      is_dead_[a] = 1;
    }
    for (const ClauseId b : negative_) is_dead_[b] = 1;
  }

  Workspace& workspace_;
  Formula& formula_;
  const Occurrences& occurrences_;
  std::int64_t budget_;
  std::size_t first_added_ = formula_.clauses().size();
  Table<ClauseId, std::uint8_t> is_dead_;
  Clauses added_;
  Table<Literal, std::vector<ClauseId>> added_with_;
  // The removed clauses in which a variable was set, and for each of them that variable.
  Clauses needs_;
  std::vector<VarId> eliminated_;
  std::vector<ClauseId> positive_;
  std::vector<ClauseId> negative_;
  std::vector<Literal> resolvent_;
};

}  // namespace

bool eliminate_booleans(Workspace& workspace) { return BooleanEliminator(workspace).run(); }

}  // namespace localsmt::engine
