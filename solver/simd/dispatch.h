// To be included before Highway's headers. Its own choice of instructions needs its compiled library, which we do not
// link, so the choice is made here: AVX2 where the processor has it, and otherwise what the build assumes.
#pragma once

#define HWY_DISABLED_TARGETS (~(HWY_AVX2 | HWY_BASELINE_TARGETS | HWY_EMU128 | HWY_SCALAR))
#include <hwy/detect_targets.h>

// The best version of a function of HWY_NAMESPACE. The versions must give the same results.
#if HWY_TARGETS & HWY_AVX2
#define LOCALSMT_DISPATCH(function) \
  (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") ? N_AVX2::function : HWY_STATIC_DISPATCH(function))
#else
#define LOCALSMT_DISPATCH(function) HWY_STATIC_DISPATCH(function)
#endif
