// To be included before Highway's headers. Its own choice of instructions needs its compiled library, which we do not
// link, so the choice is made here: AVX2 where the processor has it, and otherwise what the build assumes.
#pragma once

// Columns and programs are short, so wider vectors would gain little.
#define HWY_DISABLED_TARGETS (~(HWY_AVX2 | HWY_SSE4 | HWY_BASELINE_TARGETS | HWY_EMU128 | HWY_SCALAR))
#define HWY_DISABLE_PCLMUL_AES
#define HWY_DISABLE_F16C
// Its assertions would need its library too.
#define HWY_IS_DEBUG_BUILD 0
#include <hwy/detect_targets.h>

namespace localsmt::engine {

// Highway's AVX2 code may use all four.
inline bool can_run_avx2() {
#if HWY_TARGETS & HWY_AVX2
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi") &&
         __builtin_cpu_supports("bmi2");
#else
  return false;
#endif
}

}  // namespace localsmt::engine

// The best version of a function of HWY_NAMESPACE. The versions must give the same results.
#if HWY_TARGETS & HWY_AVX2
#define LOCALSMT_DISPATCH(function) (can_run_avx2() ? N_AVX2::function : HWY_STATIC_DISPATCH(function))
#else
#define LOCALSMT_DISPATCH(function) HWY_STATIC_DISPATCH(function)
#endif
