// Highway compiles this file once for each instruction set.
#include "derive/lanes.h"
#include "simd/dispatch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "derive/lanes_kernel.cpp"
#include <hwy/foreach_target.h>
// Only after the line above.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace localsmt::engine::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

void execute_code(std::span<const Instruction> code, Row* rows) {
  const hn::CappedTag<std::int16_t, kLanes> tag;
  using Vector = hn::Vec<decltype(tag)>;
  for (const Instruction& own : code) {
    const auto load = [&](Wire wire, std::size_t at) HWY_ATTR { return hn::Load(tag, &rows[index(wire)].lanes[at]); };
    const auto apply = [&](auto compute) HWY_ATTR {
      std::int16_t* result = rows[index(own.result)].lanes.data();
      const Wire a = own.a;
      const Wire b = own.b;
      for (std::size_t at = 0; at < kLanes; at += hn::Lanes(tag))
        hn::Store(compute(load(a, at), load(b, at), at), tag, result + at);
    };
    using At = std::size_t;
    switch (own.operation) {
      case LaneOperation::kAnd:
        apply([](Vector a, Vector b, At) HWY_ATTR { return hn::And(a, b); });
        break;
      case LaneOperation::kOr:
        apply([](Vector a, Vector b, At) HWY_ATTR { return hn::Or(a, b); });
        break;
      case LaneOperation::kXor:
        apply([](Vector a, Vector b, At) HWY_ATTR { return hn::Xor(a, b); });
        break;
      case LaneOperation::kAdd:
        apply([](Vector a, Vector b, At) HWY_ATTR { return hn::SaturatedAdd(a, b); });
        break;
      case LaneOperation::kSubtract:
        apply([](Vector a, Vector b, At) HWY_ATTR { return hn::SaturatedSub(a, b); });
        break;
      case LaneOperation::kMultiply:
        apply([&](Vector a, Vector b, At) HWY_ATTR {
          const Vector low = hn::Mul(a, b);
          const Vector high = hn::MulHigh(a, b);
          const Vector extreme = hn::Xor(hn::ShiftRight<15>(high), hn::Set(tag, INT16_MAX));
          return hn::IfThenElse(hn::Eq(high, hn::ShiftRight<15>(low)), low, extreme);
        });
        break;
      case LaneOperation::kMin:
        apply([](Vector a, Vector b, At) HWY_ATTR { return hn::Min(a, b); });
        break;
      case LaneOperation::kMax:
        apply([](Vector a, Vector b, At) HWY_ATTR { return hn::Max(a, b); });
        break;
      case LaneOperation::kGreater:
        apply([&](Vector a, Vector b, At) HWY_ATTR { return hn::VecFromMask(tag, hn::Gt(a, b)); });
        break;
      case LaneOperation::kEqual:
        apply([&](Vector a, Vector b, At) HWY_ATTR { return hn::VecFromMask(tag, hn::Eq(a, b)); });
        break;
      case LaneOperation::kSelect:
        apply([&](Vector a, Vector b, At at) HWY_ATTR { return hn::IfVecThenElse(load(own.c, at), a, b); });
        break;
      case LaneOperation::kGiven:
        break;
    }
  }
}

}  // namespace localsmt::engine::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace localsmt::engine {

void execute(std::span<const Instruction> code, Row* rows) { LOCALSMT_DISPATCH(execute_code)(code, rows); }

}  // namespace localsmt::engine
#endif
