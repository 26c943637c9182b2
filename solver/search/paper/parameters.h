// The paper's parameters and ablations.
#pragma once

#include <cstdint>

namespace localsmt::engine {

enum class Ablation : std::uint8_t { kNone, kFix1, kFix5, kFocused, kExtend, kScore };

struct PaperParameters {
  std::uint32_t mode_switch = 20;  // L
  std::uint32_t samples = 45;      // t, of the BMS heuristic
  std::uint32_t tabu_base = 3;     // tt = tabu_base + rand(tabu_spread)
  std::uint32_t tabu_spread = 10;
  std::uint64_t max_no_improve = 500000;  // MaxNoImprove
  double smooth_probability = 0.0003;     // sp
  Ablation ablation = Ablation::kNone;
};

}  // namespace localsmt::engine
