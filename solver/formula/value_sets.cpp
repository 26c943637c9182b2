#include "formula/value_sets.h"

#include <algorithm>

#include "formula/range.h"

namespace localsmt::engine {

Table<VarId, std::vector<Integer>> find_value_sets(const Formula& formula) {
  constexpr std::size_t kMaxValues = 64;
  Table<VarId, std::vector<Integer>> sets(formula.variable_count());
  std::vector<Integer> values;
  for (const ClauseId clause : formula.clauses().ids()) {
    const auto literals = formula.clauses()[clause];
    const SumId sum = formula.atom(literals[0]).sum;
    const std::optional<VarId> var = formula.lone_variable(sum);
    values.clear();
    const bool lists_values = var && std::ranges::all_of(literals, [&](Literal literal) {
                                if (formula.atom(literal).sum != sum) return false;
                                Interval allowed = allowed_by(formula, literal);
                                allowed.narrow(formula.domain(*var));
                                if (!allowed.has_at_most(static_cast<std::int64_t>(kMaxValues - values.size())))
                                  return false;
                                for (Integer value = *allowed.lower; value <= *allowed.upper; value += 1)
                                  values.push_back(value);
                                return true;
                              });
    if (!lists_values || (!sets[*var].empty() && sets[*var].size() <= values.size())) continue;
    std::sort(values.begin(), values.end());
    sets[*var].assign(values.begin(), std::unique(values.begin(), values.end()));
  }
  return sets;
}

}  // namespace localsmt::engine
