// A small generator (SplitMix64) whose stream, unlike that of <random>'s distributions, is the same everywhere.
#pragma once

#include <cstdint>

namespace localsmt::engine {

class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t next() {
    std::uint64_t bits = state_ += 0x9e3779b97f4a7c15ULL;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9ULL;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebULL;
    return bits ^ (bits >> 31);
  }
  // From 0 to count - 1, for a count below 2^32.
  std::uint32_t below(std::size_t count) { return static_cast<std::uint32_t>(((next() >> 32) * count) >> 32); }
  bool one_in(std::size_t count) { return below(count) == 0; }
  bool chance(double probability) { return static_cast<double>(next() >> 11) * 0x1p-53 < probability; }
  template <class Range>
  const auto& pick(const Range& range) {
    return range[below(range.size())];
  }

 private:
  std::uint64_t state_;
};

}  // namespace localsmt::engine
