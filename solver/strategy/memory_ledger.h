// Books the growth of resident memory to the strategy that was running. When the limit comes near, the one that holds
// most can then give way, where otherwise the whole run would end.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string_view>

#include "strategy/solve.h"

namespace localsmt::engine {

class MemoryLedger {
 public:
  explicit MemoryLedger(const SolveOptions& options) : options_(options), resident_(measure()) {}

  // Books the change since the last call to `strategy`. Returns the strategy that must give way now, if any.
  std::optional<std::string_view> book(std::string_view strategy);
  // To be called once the strategy's memory has been freed.
  void close(std::string_view strategy);

 private:
  std::int64_t measure() const;

  const SolveOptions& options_;
  std::int64_t resident_;
  std::map<std::string_view, std::int64_t> held_;
};

}  // namespace localsmt::engine
