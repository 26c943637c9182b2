#pragma once

#include <algorithm>

namespace localsmt::batch {

inline constexpr double kLongestPause = 0.02;

// MPI cannot wait without spinning, so a rank sleeps between looks at its mail. The pause is a share of the silence so
// far: a busy farm answers at once, and a quiet one costs nearly nothing.
inline double pause_after(double silent_s) { return std::clamp(silent_s / 8, 50e-6, kLongestPause); }

}  // namespace localsmt::batch
