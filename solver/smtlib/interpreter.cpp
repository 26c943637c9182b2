#include "smtlib/interpreter.h"

#include <charconv>
#include <utility>

#include "smtlib/printer.h"

namespace localsmt::engine {
namespace {

constexpr std::string_view kUnsupported = "unsupported\n";

std::string flag_line(bool flag) { return flag ? "true\n" : "false\n"; }

}  // namespace

void Interpreter::run() {
  for (;;) {
    const Command& command = reader_.next();
    if (command.form == Command::Form::kEnd) return;
    execute(command);
    if (command.form == Command::Form::kExit) return;
  }
}

void Interpreter::execute(const Command& command) {
  using Form = Command::Form;
  switch (command.form) {
    case Form::kReset:
      seed_.reset();
      muted_ = false;
      [[fallthrough]];
    case Form::kChange:
      forget_answer();
      return succeed();
    case Form::kQuiet:
    case Form::kExit:
    case Form::kEnd:
      return succeed();
    case Form::kCheckSat:
      return check_sat(command);
    case Form::kGetModel:
      if (std::exchange(model_just_printed_, false) || muted_) return;
      return respond(format_model(environment_, require_model(command)));
    case Form::kGetValue:
      return get_value(command);
    case Form::kGetAssignment:
      return get_assignment(command);
    case Form::kGetAssertions:
      return get_assertions(command);
    case Form::kGetInfo:
      return get_info(command);
    case Form::kGetOption:
      return get_option(command);
    case Form::kSetOption:
      return set_option(command);
    case Form::kEcho:
      return respond(command.texts[0] + '\n');
    case Form::kUnsupported:
      return respond(kUnsupported);
  }
}

void Interpreter::check_sat(const Command& command) {
  forget_answer();
  std::span<const TermId> assertions = environment_.assertions();
  std::vector<TermId> with_assumptions;
  if (!command.terms.empty()) {
    with_assumptions.assign(assertions.begin(), assertions.end());
    with_assumptions.insert(with_assumptions.end(), command.terms.begin(), command.terms.end());
    assertions = with_assumptions;
  }
  answer_ = host_.check_sat(environment_.terms(), assertions, seed_);
  if (muted_) return host_.announce("");
  if (!answer_.model) return host_.announce(answer_.unsat ? "unsat\n" : "unknown\n");
  model_just_printed_ = always_print_model_;
  host_.announce(always_print_model_ ? format_model(environment_, *answer_.model).insert(0, "sat\n") : "sat\n");
}

void Interpreter::get_value(const Command& command) {
  std::string text = "(";
  for (std::size_t position = 0; position < command.terms.size(); ++position) {
    text.append(position == 0 ? "(" : " (").append(command.texts[position]).append(" ");
    append_value_of(text, command.terms[position], command);
    text += ')';
  }
  respond(text + ")\n");
}

void Interpreter::get_assignment(const Command& command) {
  require_model(command);
  std::string text = "(";
  for (const Declaration& label : environment_.declarations()) {
    if (label.role != Declaration::Role::kLabel || environment_.result_sort(label) != Sort::kBool) continue;
    text += text.size() == 1 ? "(" : " (";
    append_symbol(text, environment_.symbols().name(label.name));
    text += ' ';
    append_value_of(text, label.term, command);
    text += ')';
  }
  respond(text + ")\n");
}

void Interpreter::get_assertions(const Command& command) {
  if (!reader_.keeps_assertion_texts()) fail(command, "get-assertions needs (set-option :produce-assertions true)");
  std::string text = "(";
  for (const std::string& assertion : reader_.assertion_texts()) {
    text.append(text.size() == 1 ? "" : "\n ").append(assertion);
  }
  respond(text + ")\n");
}

void Interpreter::get_info(const Command& command) {
  const std::string& keyword = command.texts[0];
  const auto respond_with = [&](std::string_view value) {
    respond(std::string("(").append(keyword).append(" ").append(value).append(")\n"));
  };
  if (keyword == ":name") return respond_with("\"LocalSMT\"");
  if (keyword == ":version") return respond_with("\"" LOCALSMT_VERSION "\"");
  if (keyword == ":authors") return respond_with("\"The LocalSMT project\"");
  if (keyword == ":error-behavior") return respond_with("immediate-exit");
  if (keyword == ":assertion-stack-levels") return respond_with(std::to_string(environment_.depth()));
  if (keyword == ":reason-unknown") return respond_with(answer_.reason.empty() ? "\"\"" : answer_.reason);
  if (keyword != ":all-statistics") return respond(kUnsupported);
  respond(std::string("(").append(answer_.statistics.empty() ? ":steps 0" : answer_.statistics).append(")\n"));
}

void Interpreter::get_option(const Command& command) {
  const std::string& keyword = command.texts[0];
  if (keyword == ":print-success") return respond(flag_line(print_success_));
  if (keyword == ":produce-models" || keyword == ":produce-assignments") return respond(flag_line(true));
  if (keyword == ":produce-assertions") return respond(flag_line(reader_.keeps_assertion_texts()));
  if (keyword == ":global-declarations") return respond(flag_line(environment_.global_declarations()));
  if (keyword == ":random-seed") return respond(std::to_string(seed_.value_or(0)) + '\n');
  if (keyword == ":verbosity") return respond("0\n");
  if (keyword == ":regular-output-channel") return respond("\"stdout\"\n");
  respond(kUnsupported);
}

void Interpreter::set_option(const Command& command) {
  const std::string& keyword = command.texts[0];
  const std::string& value = command.texts[1];
  if (keyword == ":print-success") {
    print_success_ = reader_.option_flag();
  } else if (keyword == ":random-seed") {
    std::uint64_t seed = 0;
    const auto [end, error] = std::from_chars(value.data(), value.data() + value.size(), seed);
    if (error != std::errc() || end != value.data() + value.size()) {
      fail(command, ":random-seed takes a numeral below 2^64");
    }
    seed_ = seed;
  } else if (keyword == ":regular-output-channel" && (value == "\"stdout\"" || value == "\"/dev/null\"")) {
    muted_ = value != "\"stdout\"";
  } else if (keyword == ":produce-models" || keyword == ":produce-assignments") {
    // Both are always on; the value need only be well formed.
    reader_.option_flag();
  } else {
    const bool set_by_reader = keyword == ":global-declarations" || keyword == ":produce-assertions";
    // A script causes no diagnostics, so any level and either channel holds.
    const bool already_so = keyword == ":verbosity" || (keyword == ":diagnostic-output-channel" &&
                                                        (value == "\"stdout\"" || value == "\"stderr\""));
    if (!set_by_reader && !already_so) return respond(kUnsupported);
  }
  succeed();
}

const Model& Interpreter::require_model(const Command& command) {
  if (answer_.unsat) fail(command, "there is no model: the last check-sat said unsat");
  if (!answer_.model) {
    fail(command, answer_.reason.empty() ? "there is no model: no check-sat has said sat since the assertions changed"
                                         : "there is no model: the last check-sat said unknown");
  }
  // A constant declared since the answer occurs in no assertion, so any value will do.
  answer_.model->values.resize(environment_.terms().variables().size());
  if (!evaluator_) evaluator_.emplace(Evaluator::completing(environment_.terms(), *answer_.model));
  return *answer_.model;
}

void Interpreter::append_value_of(std::string& text, TermId term, const Command& command) {
  require_model(command);
  const std::optional<Integer> value = evaluator_->evaluate(term);
  if (!value) fail(command, "the value is too large to compute");
  append_value(text, environment_.terms().sort(term), *value);
}

void Interpreter::forget_answer() {
  if (!answer_.model && answer_.reason.empty() && !answer_.unsat) return;
  evaluator_.reset();
  answer_ = {};
  model_just_printed_ = false;
}

void Interpreter::respond(std::string_view response) {
  model_just_printed_ = false;
  if (!muted_) host_.respond(response);
}

void Interpreter::succeed() {
  if (print_success_) respond("success\n");
}

void Interpreter::fail(const Command& command, const std::string& cause) const {
  throw ScriptError(reader_.name(), command.position, cause);
}

}  // namespace localsmt::engine
