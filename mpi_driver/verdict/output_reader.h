// Follows a solver's standard output in bounded memory: finds the first answer, and hands on what follows a `sat` or
// `unknown`.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "store/records.h"

namespace localsmt::batch {

struct Answer {
  std::optional<Result> said;  // sat, unsat, unknown or timeout, alone on a line
  std::string error;           // the first (error ...) line before that
  double said_at_s = 0;
  double last_output_s = 0;
  bool has_model = false;  // a parenthesis follows it
};

class OutputReader {
 public:
  explicit OutputReader(std::function<void(std::string_view)> on_model) : on_model_(std::move(on_model)) {}

  void feed(std::string_view text, double at_s);
  // The last line needs no line end.
  Answer finish();

 private:
  void end_line();
  void feed_model(std::string_view text);
  void pass_on(std::string_view text);

  std::function<void(std::string_view)> on_model_;
  Answer answer_;
  std::string line_;
  bool line_cut_ = false;
  bool at_line_start_ = true;
  bool in_quoted_symbol_ = false;
  bool in_statistics_ = false;
};

}  // namespace localsmt::batch
