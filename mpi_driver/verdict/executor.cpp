#include "verdict/executor.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <stdexcept>

#include "io/text_input.h"
#include "store/text.h"
#include "verdict/command.h"

namespace localsmt::batch {
namespace {

namespace fs = std::filesystem;

constexpr int kBrokenScript = 3;
constexpr int kAttemptsIfSuspended = 3;
constexpr double kLeastSideSeconds = 60;

// For unpacking and checking.
Limits side_limits(const Job& job) { return {std::max(job.cutoff_s, kLeastSideSeconds), job.checker_memory_bytes}; }

// The unpacked copy keeps the file's name, for the solver's messages.
fs::path plain_name(const fs::path& file) { return file.stem().extension() == ".smt2" ? file.stem() : file.filename(); }

void keep_model(const fs::path& spool, const fs::path& path) {
  std::error_code ignored;  // another rank may make the folder first; a real failure shows in the write
  fs::create_directories(path.parent_path(), ignored);
  write_whole_file(path, [&](std::ostream& out) { out << std::ifstream(spool, std::ios::binary).rdbuf(); });
}

}  // namespace

Verdict Executor::execute(const Job& job) {
  require_unchanged(job.command[0]);
  std::string script;
  try {
    script = prepare_script(job);
  } catch (const engine::InputError& error) {
    return {.result = Result::kError, .reason = valid_utf8(error.what())};
  }
  Verdict verdict = solve(job, script);
  if (script != job.file) ::unlink(script.c_str());
  return verdict;
}

std::string Executor::prepare_script(const Job& job) {
  const bool compressed = engine::is_compressed(job.file);
  const bool request_model = wants_model_request(job.command);
  if (!request_model && (!compressed || job.command[0] == job.checker)) return job.file;

  const fs::path copy = scratch_.file(plain_name(job.file));
  const auto unpack = [&] {
    try {
      copy_script(job.file, copy, request_model);
    } catch (const engine::InputError& error) {
      write_all(STDERR_FILENO, error.cause());
      ::_exit(kBrokenScript);
    }
  };
  const Measurement run = supervisor_.run(unpack, side_limits(job));
  if (run.succeeded()) return copy;
  ::unlink(copy.c_str());
  supervisor_.linger(seconds_of_doubt(run, {}));
  if (run.ending != Ending::kExited) throw engine::InputError(job.file, "cannot unpack: " + describe_ending(run));
  if (run.code == kBrokenScript) throw engine::InputError(job.file, run.errors_tail);
  throw std::runtime_error(run.errors_tail);
}

Verdict Executor::solve(const Job& job, const std::string& script) {
  const Work command = fill_in(job.command, {script, job.cutoff_s, job.memory_bytes, job.seed});
  for (int attempt = 1;; ++attempt) {
    ModelSpool spool(scratch_);
    OutputReader reader([&](std::string_view text) { spool.append(text); });
    const Measurement run = supervisor_.run(command, {job.cutoff_s, job.memory_bytes},
                                            [&](std::string_view text, double at_s) { reader.feed(text, at_s); });
    if (run.suspended && attempt < kAttemptsIfSuspended) continue;
    const Answer answer = reader.finish();
    if (const double doubt = seconds_of_doubt(run, answer); doubt > 0) supervisor_.linger(doubt);

    Verdict verdict = classify(job, run, answer, [&] { return check_model(job, answer, spool); });
    if (!job.model_path.empty()) {
      ::unlink(job.model_path.c_str());  // of an earlier run
      if (verdict.model != ModelCheck::kNone && answer.has_model) keep_model(spool.path(), job.model_path);
    }
    return verdict;
  }
}

CheckedModel Executor::check_model(const Job& job, const Answer& answer, const ModelSpool& spool) {
  if (!answer.has_model) return {ModelCheck::kUnchecked, "no model printed"};
  if (spool.overflowed()) return {ModelCheck::kUnchecked, "more output than " + format_size(ModelSpool::kCapacity)};
  std::string output;
  const Measurement run =
      supervisor_.run(std::vector<std::string>{job.checker, "--check", spool.path(), job.file}, side_limits(job),
                      [&](std::string_view text, double) { output += text.substr(0, 500 - output.size()); });
  const std::string line(trim(output.substr(0, output.find('\n'))));
  if (run.succeeded() && line.starts_with("valid")) return {ModelCheck::kValid, ""};
  if (run.succeeded() && line.starts_with("unchecked")) return {ModelCheck::kUnchecked, line};
  if (run.ending == Ending::kExited && line.starts_with("invalid")) return {ModelCheck::kInvalid, line};
  supervisor_.linger(seconds_of_doubt(run, {}));
  return {ModelCheck::kUnchecked,
          std::string(trim(fmt::format("the check failed, {}: {} {}", describe_ending(run), line, run.errors_tail)))};
}

void Executor::require_unchanged(const std::string& program) {
  std::error_code error;
  const fs::file_time_type time = fs::last_write_time(program, error);
  if (error) throw std::runtime_error(fmt::format("{}: cannot start: {}", program, error.message()));
  if (program_times_.emplace(program, time).first->second != time) {
    throw std::runtime_error(program + ": changed while the campaign was running");
  }
}

}  // namespace localsmt::batch
