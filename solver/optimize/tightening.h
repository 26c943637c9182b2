// Asks the engine for a model below a bound on the cost. Only this proves anything: a refuted bound is a lower bound.
// The step below the best cost grows while models are found, bisects once a bound is refuted, and shrinks when the
// engine runs out of work; the work doubles when even a step of one needs more.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "optimize/incumbent.h"

namespace localsmt::engine::optimizing {

class Tightening {
 public:
  Tightening(Incumbent& incumbent, std::size_t objective, std::span<const TermId> constraints);

  // Returns its work.
  std::uint64_t take_turn();

  const std::optional<Integer>& lower_bound() const { return lower_bound_; }
  bool is_unbounded() const { return unbounded_; }
  // The cost has fallen beyond all reason with no proof that it is unbounded, or the engine can do no more.
  bool has_given_up() const { return given_up_; }

 private:
  std::uint64_t look_for_ray();
  std::uint64_t probe();

  Incumbent& incumbent_;
  std::size_t objective_;
  std::vector<TermId> constraints_;  // and, during a probe, the bound
  std::size_t size_;
  std::size_t most_bits_ = 0;
  std::uint64_t budget_;
  Integer step_ = 1;
  std::optional<Integer> lower_bound_;
  std::size_t probes_ = 0;
  std::size_t rays_ = 0;
  int exhaustions_ = 0;
  bool unbounded_ = false;
  bool given_up_ = false;
};

}  // namespace localsmt::engine::optimizing
