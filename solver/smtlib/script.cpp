#include "smtlib/script.h"

#include "smtlib/command_reader.h"

namespace localsmt::engine {

Context read_context(TextInput input, std::size_t skipped_checks) {
  Context context;
  CommandReader reader(std::move(input), context);
  for (;;) {
    const Command& command = reader.next();
    if (command.form == Command::Form::kEnd || command.form == Command::Form::kExit) return context;
    if (command.form != Command::Form::kCheckSat || skipped_checks-- > 0) continue;
    for (const TermId assumption : command.terms) context.add_assertion(assumption, command.position);
    return context;
  }
}

Script read_script(TextInput input) {
  Context context = read_context(std::move(input));
  Script script{std::move(context.builder().terms()), {context.assertions().begin(), context.assertions().end()}, {}};
  for (const Declaration& declaration : context.declarations()) {
    if (declaration.role != Declaration::Role::kConstant) continue;
    script.constants.push_back({std::string(context.symbols().name(declaration.name)), declaration.term});
  }
  return script;
}

Script read_script_text(std::string text) { return read_script(TextInput::from_string(std::move(text))); }

Script read_script_file(const std::filesystem::path& path) { return read_script(TextInput::from_file(path)); }

}  // namespace localsmt::engine
