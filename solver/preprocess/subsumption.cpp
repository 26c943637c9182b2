// A clause that holds all the literals of another says nothing new, but would count twice in every score.
#include <algorithm>

#include "preprocess/passes.h"

namespace localsmt::engine {

bool remove_subsumed(Workspace& workspace) {
  const Clauses& clauses = workspace.formula().clauses();
  const Occurrences& occurrences = workspace.occurrences();
  std::int64_t budget = workspace.budget() / 4;
  Table<ClauseId, std::uint8_t> is_subsumed(clauses.size());
  bool changed = false;
  for (const ClauseId clause : clauses.ids()) {
    workspace.poll();
    if (budget < 0) break;
    if (is_subsumed[clause]) continue;
    const auto literals = clauses[clause];
    const Literal rarest =
        std::ranges::min(literals, {}, [&](Literal literal) { return occurrences.clauses[literal].size(); });
    for (const ClauseId other : occurrences.clauses[rarest]) {
      if (other == clause) continue;
      budget -= static_cast<std::int64_t>(clauses[other].size());
      if (!std::ranges::includes(clauses[other], literals)) continue;
      is_subsumed[other] = 1;
      changed = true;
    }
  }
  if (changed) workspace.rewrite([&](ClauseId clause, std::vector<Literal>&) { return !is_subsumed[clause]; });
  return changed;
}

}  // namespace localsmt::engine
