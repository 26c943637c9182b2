// Answers a script, command by command. It knows neither the search nor where its output goes: its host does.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "check/evaluator.h"
#include "smtlib/command_reader.h"

namespace localsmt::engine {

class Host {
 public:
  struct Answer {
    std::optional<Model> model;  // already checked
    std::string reason;          // without a model: the value of :reason-unknown
    std::string statistics;      // the attributes of :all-statistics
    bool unsat = false;
  };

  virtual ~Host() = default;
  // `seed` is the script's :random-seed.
  virtual Answer check_sat(const TermStore& terms, std::span<const TermId> assertions,
                           std::optional<std::uint64_t> seed) = 0;
  // The response to check-sat. Both get whole lines.
  virtual void announce(std::string_view response) = 0;
  virtual void respond(std::string_view response) = 0;
};

class Interpreter {
 public:
  // With `always_print_model`, each `sat` is followed by its model.
  Interpreter(TextInput input, Host& host, bool always_print_model)
      : reader_(std::move(input), environment_), host_(host), always_print_model_(always_print_model) {}

  // To the end of the script. Throws ScriptError and InputError.
  void run();

 private:
  void execute(const Command& command);
  void check_sat(const Command& command);
  void get_value(const Command& command);
  void get_assignment(const Command& command);
  void get_assertions(const Command& command);
  void get_info(const Command& command);
  void get_option(const Command& command);
  void set_option(const Command& command);

  const Model& require_model(const Command& command);
  void append_value_of(std::string& text, TermId term, const Command& command);
  void forget_answer();
  void respond(std::string_view response);
  void succeed();
  [[noreturn]] void fail(const Command& command, const std::string& cause) const;

  Environment environment_;
  CommandReader reader_;
  Host& host_;
  bool always_print_model_;
  bool print_success_ = false;
  bool muted_ = false;  // the output channel is /dev/null, as some library files ask before their get-model
  std::optional<std::uint64_t> seed_;
  Host::Answer answer_;
  std::optional<Evaluator> evaluator_;  // of answer_.model
  bool model_just_printed_ = false;
};

}  // namespace localsmt::engine
