// Probabilistic PAWS: at a local optimum the falsified clauses grow heavier, or, now and then, the satisfied ones
// lighter.
#pragma once

#include <vector>

#include "formula/random.h"
#include "search/state.h"

namespace localsmt::engine {

template <class Number>
class ClauseWeights {
 public:
  ClauseWeights(State<Number>& state, double smooth_probability)
      : state_(state), smooth_probability_(smooth_probability) {
    heavy_.reserve(state.layout().literals.size());
  }

  // Follows State::reset.
  void reset() { heavy_.clear(); }

  void update(Random& random) {
    if (random.chance(smooth_probability_)) return smooth();
    for (const ClauseId clause : state_.falsified()) raise(clause);
  }

  void raise(ClauseId clause) {
    const std::int32_t weight = state_.clause(clause).weight;
    if (weight == 1) heavy_.push_back(clause);
    if (weight < kMaxWeight) state_.add_weight(clause, 1);
  }

  void smooth() {
    std::erase_if(heavy_, [&](ClauseId clause) {
      if (state_.clause(clause).true_count > 0) state_.add_weight(clause, -1);
      return state_.clause(clause).weight == 1;
    });
  }

 private:
  static constexpr std::int32_t kMaxWeight = 1 << 30;

  State<Number>& state_;
  double smooth_probability_;
  // The clauses of weight above 1.
  std::vector<ClauseId> heavy_;
};

}  // namespace localsmt::engine
