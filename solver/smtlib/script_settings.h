// How a script is to be read and answered.
#pragma once

#include <cstdint>

#include "smtlib/parameters.h"

namespace localsmt::engine {

// Z3 departs from the standard in a few commands, and its clients rely on that.
enum class Dialect : std::uint8_t { kStandard, kZ3 };

struct ScriptSettings {
  Dialect dialect = Dialect::kStandard;
  bool keep_going = false;  // an error is a response like any other
  Parameters parameters{};  // at the start
};

}  // namespace localsmt::engine
