#include "smtlib/model_judge.h"

#include "smtlib/model_reader.h"
#include "smtlib/objectives.h"
#include "smtlib/printer.h"
#include "smtlib/script.h"

namespace localsmt::engine {
namespace {

std::string name_of(const Environment& environment, TermId term, Declaration::Role role) {
  for (const Declaration& declaration : environment.declarations()) {
    if (declaration.role != role || environment.builder().carrier(declaration.term) != term) continue;
    return cite(environment.symbols().name(declaration.name));
  }
  return "";
}

std::string describe_assertion(const Environment& environment, std::size_t number, std::size_t position,
                               const std::string& file) {
  const std::string label = name_of(environment, environment.assertions()[position], Declaration::Role::kLabel);
  return "assertion " + std::to_string(number + 1) + (label.empty() ? "" : ", named " + label + ",") + " at " +
         locate(file, environment.assertion_positions()[position]);
}

std::string describe_gap(const Environment& environment, const CheckResult& result) {
  if (result.gap == Gap::kNumberTooLarge) return "a number that is too large to compute";
  const std::string lacking = result.gap == Gap::kDivisionByZero
                                  ? "a division by zero"
                                  : name_of(environment, result.culprit, Declaration::Role::kConstant);
  return lacking + ", whose value the model does not give";
}

std::vector<std::string> describe_objectives(Environment& environment, Evaluator& evaluator) {
  const Objectives objectives = gather_objectives(environment);
  std::vector<std::string> lines;
  for (const Objective& objective : objectives.list) {
    const std::optional<Integer> value = evaluator.evaluate(objective.term);
    lines.emplace_back(objective.maximize ? "maximize " : "minimize ")
        .append(value ? format_fraction(*value, objective.denominator) : "unknown");
  }
  return lines;
}

Judgement judge_values(Environment& environment, Evaluator& evaluator, const std::string& file) {
  // A value of an enumeration is read as a constructor, so its range needs no check.
  std::vector<TermId> written;
  std::vector<std::size_t> positions;
  for (std::size_t position = 0; position < environment.assertions().size(); ++position) {
    if (!environment.is_written(position)) continue;
    written.push_back(environment.assertions()[position]);
    positions.push_back(position);
  }
  const CheckResult result = check_assertions(evaluator, written);
  if (result.validity == Validity::kValid) return {Validity::kValid, "", describe_objectives(environment, evaluator)};
  const std::string assertion = describe_assertion(environment, result.assertion, positions[result.assertion], file);
  if (result.validity == Validity::kInvalid) return {Validity::kInvalid, assertion + " is false"};
  return {Validity::kUnchecked, assertion + " hangs on " + describe_gap(environment, result)};
}

Judgement judge(Environment& environment, const ForeignModel& foreign, const std::string& file) {
  if (!foreign.ill_sorted.empty()) return {Validity::kInvalid, foreign.ill_sorted};
  TermBuilder& builder = environment.builder();
  Evaluator evaluator(environment.terms(), foreign.model);
  for (std::size_t number = 0; number < foreign.given.size(); ++number) {
    if (!foreign.given[number]) evaluator.omit(environment.terms().variables()[number]);
  }
  const Model no_values;
  Evaluator ground(environment.terms(), no_values);
  evaluator.on_zero_division([&](Kind kind, const Integer& dividend) -> std::optional<Integer> {
    const std::optional<FunctionId> function = kind == Kind::kDiv ? foreign.div_by_zero : foreign.mod_by_zero;
    if (!function) return std::nullopt;
    std::vector<TermId> arguments{builder.terms().numeral(dividend), builder.terms().numeral(0)};
    arguments.resize(builder.parameter_types(*function).size());
    const std::optional<TermId> result = builder.call(*function, arguments);
    return result ? ground.evaluate(*result) : std::nullopt;
  });
  return judge_values(environment, evaluator, file);
}

std::size_t count_earlier_answers_or_none(TextInput output) {
  try {
    return count_earlier_answers(std::move(output));
  } catch (const ScriptError&) {
    return 0;  // read_model meets the same fault, and reports it
  }
}

}  // namespace

Judgement judge_model(TextInput script, const std::string& output, const std::string& output_name) {
  const auto open_output = [&] { return TextInput::from_string(output, output_name); };
  const std::string file = script.name();
  Environment environment = read_environment(std::move(script), count_earlier_answers_or_none(open_output()));
  ForeignModel foreign;
  try {
    foreign = read_model(open_output(), environment);
  } catch (const ScriptError& error) {
    return {Validity::kUnchecked, std::string("the model cannot be read: ") + error.what()};
  }
  if (!foreign.present) return {Validity::kUnchecked, output_name + " holds no model"};
  return judge(environment, foreign, file);
}

}  // namespace localsmt::engine
