// The work of `localsmt --check`: any solver's model against a script.
#pragma once

#include <string>
#include <vector>

#include "check/model_check.h"
#include "io/text_input.h"

namespace localsmt::engine {

struct Judgement {
  Validity validity;
  std::string reason;  // but for kValid
  // With kValid, one for each objective: "minimize -12", "maximize 7/2", or "minimize unknown".
  std::vector<std::string> objectives{};
};

// `output` is a model, or all that a solver printed. A fault in it is kUnchecked; one in `script` throws ScriptError.
Judgement judge_model(TextInput script, const std::string& output, const std::string& output_name);

}  // namespace localsmt::engine
