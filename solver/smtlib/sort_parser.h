#pragma once

#include <span>

#include "smtlib/environment.h"
#include "smtlib/lexer.h"

namespace localsmt::engine {

// Each reads the sort that begins at the current token.
SortValue parse_sort_value(Lexer& lexer, Environment& environment, std::span<const SymbolId> parameters);
// Throws Unsupported for a sort of another theory.
Type parse_sort(Lexer& lexer, Environment& environment);

}  // namespace localsmt::engine
