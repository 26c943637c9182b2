#pragma once

#include <algorithm>

namespace localsmt::batch {

inline constexpr double kLongestPause = 0.05;

// MPI cannot wait without spinning, so a rank sleeps between looks at its mail. The pause is a share of the silence so
// far: a busy farm answers at once, and a quiet one costs nearly nothing.
inline double pause_after(double silent_s) { return std::clamp(silent_s / 4, 200e-6, kLongestPause); }

}  // namespace localsmt::batch
