// The work of `localsmt --check`: any solver's model against a script.
#pragma once

#include <string>

#include "check/model_check.h"
#include "io/text_input.h"

namespace localsmt::engine {

struct Judgement {
  Validity validity;
  std::string reason;  // but for kValid
};

// `output` is a model, or all that a solver printed. A fault in it is kUnchecked; one in `script` throws ScriptError.
Judgement judge_model(TextInput script, const std::string& output, const std::string& output_name);

}  // namespace localsmt::engine
