// How solvers tell of things for which SMT-LIB has no words. docs/measuring.md says which solver says what.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "store/records.h"

namespace localsmt::batch {

// `words` is what a solver wrote as an error or to standard error.
bool tells_of_timeout(std::string_view words);
bool tells_of_memout(std::string_view words);
// cvc5 and CVC4 abort instead of printing an answer that contradicts :status.
std::optional<Result> withheld_answer(std::string_view words);

// The seconds of the lowest limit in a command at which its solver says no more than `unknown`.
std::optional<double> own_time_limit(const std::vector<std::string>& command);

}  // namespace localsmt::batch
