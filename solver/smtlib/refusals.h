// The parts of SMT-LIB that lie outside integer arithmetic, so that each is refused by its name.
#pragma once

#include <string>
#include <string_view>

#include "smtlib/lexer.h"

namespace localsmt::engine {

// The message for a name without a meaning; `role` is "symbol", "function", "sort" or "command".
std::string refuse_name(std::string_view role, std::string_view name);

// Throws it: as Unsupported where the name is that of another theory.
[[noreturn]] void fail_on_name(const Lexer& lexer, Position position, std::string_view role, std::string_view name);

}  // namespace localsmt::engine
