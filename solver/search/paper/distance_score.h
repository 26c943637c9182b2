// The paper's dscore: how much closer a move brings the clauses to being satisfied, weighted.
#pragma once

#include <algorithm>
#include <limits>

#include "search/state.h"

namespace localsmt::engine {

// The paper's dtt. It only ranks moves, so a double is exact enough.
template <class Number>
double distance_to_truth(Form form, const Number& slack) {
  return form == Form::kEqual ? 1 - truth(form, slack) : to_double(gap(form, slack));
}

template <class Number>
double distance_score(State<Number>& state, const Move<Number>& move) {
  if constexpr (std::is_same_v<Number, Word>) {
    if (const std::optional<FarGain> gain = state.far_gain(move)) return gain->distance;
  }
  constexpr double kFar = std::numeric_limits<double>::max();
  const auto occurrences = state.prepare(move);
  double total = 0;
  for (std::size_t first = 0, end = 0; first < occurrences.size(); first = end) {
    double before = kFar;
    double after = kFar;
    int own_true = 0;
    do {
      const Occurrence<Number>& occurrence = occurrences[end];
      const Number& slack = state.slack(occurrence.atom);
      own_true += truth(occurrence.form, slack);
      before = std::min(before, distance_to_truth(occurrence.form, slack));
      after = std::min(after, distance_to_truth(occurrence.form, slack + occurrence.slope * move.delta));
    } while (!occurrences[end++].ends_clause);

    const ClauseId clause = occurrences[first].clause;
    if (before == after || state.clause(clause).true_count > own_true) continue;
    const auto own = occurrences.subspan(first, end - first);
    const auto literals = state.layout().literals[clause];
    state.add_work(literals.size());
    for (const ClauseLiteral& literal : literals) {
      if (std::ranges::find(own, literal.atom, &Occurrence<Number>::atom) != own.end()) continue;
      const double distance = distance_to_truth(literal.form, state.slack(literal.atom));
      before = std::min(before, distance);
      after = std::min(after, distance);
    }
    total += (before - after) * state.clause(clause).weight;
  }
  state.add_work(occurrences.size());
  return total;
}

}  // namespace localsmt::engine
