// Rewrites a script so that a solver cannot know it again, and it still means the same: no header, other names, and
// another order of declarations, assertions and commutative arguments. It needs no sorts, so any theory passes.
#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

#include "io/text_input.h"

namespace localsmt::engine {

// The same text and seed give the same bytes everywhere. Throws ScriptError or InputError before the first `write`.
void scramble(TextInput input, std::uint64_t seed, const std::function<void(std::string_view)>& write);

}  // namespace localsmt::engine
