#include "strategy/memory_ledger.h"

#include <malloc.h>

#include <algorithm>
#include <utility>

namespace localsmt::engine {

std::optional<std::string_view> MemoryLedger::book(std::string_view strategy) {
  const std::int64_t before = std::exchange(resident_, measure());
  held_[strategy] += resident_ - before;
  if (static_cast<std::uint64_t>(resident_) <= options_.memory_bytes / 4 * 3) return std::nullopt;
  const auto& [name, bytes] = *std::ranges::max_element(held_, {}, [](const auto& entry) { return entry.second; });
  // Where the formula itself fills the memory, losing a strategy would gain nothing.
  return bytes > resident_ / 8 ? std::optional(name) : std::nullopt;
}

void MemoryLedger::close(std::string_view strategy) {
  held_.erase(strategy);
#ifdef __GLIBC__
  // Small blocks that were freed would otherwise stay resident.
  if (resident_ != 0) malloc_trim(0);
#endif
  resident_ = measure();
}

std::int64_t MemoryLedger::measure() const {
  const bool is_limited = options_.memory_bytes != 0 && options_.resident_bytes;
  return is_limited ? static_cast<std::int64_t>(options_.resident_bytes()) : 0;
}

}  // namespace localsmt::engine
