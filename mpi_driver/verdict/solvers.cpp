#include "verdict/solvers.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <stdexcept>

#include "catalog/scan.h"
#include "store/text.h"
#include "verdict/command.h"

namespace localsmt::batch {
namespace {

namespace fs = std::filesystem;

struct NamedSolver {
  std::string_view name;
  std::string_view program;
  std::string_view arguments;
  std::string_view version_flag;
};

// A campaign records these commands and refuses others under the same name, so they stay as they are.
constexpr std::array<NamedSolver, 5> kNamedSolvers{{
    {"localsmt", "localsmt", "--model --cutoff {cutoff} --memory {memory} --seed {seed} {file}", "--version"},
    {"z3", "z3", "-smt2 -model smt.random_seed={seed} sat.random_seed={seed} {file}", "--version"},
    {"cvc5", "cvc5", "--lang=smt2 --produce-models --dump-models --seed={seed} --sat-random-seed={seed} {file}",
     "--version"},
    {"yices2", "yices-smt2", "{file_get_model}", "--version"},
    {"mathsat5", "mathsat", "-input=smt2 -random_seed={seed} {file_get_model}", "-version"},
}};

constexpr Limits kVersionLimits{5, 1ULL << 30};
constexpr Limits kChecksumLimits{600, 1ULL << 30};

std::string named_command(const std::string& name) {
  for (const NamedSolver& named : kNamedSolvers) {
    if (named.name == name) return fmt::format("{} {}", named.program, named.arguments);
  }
  throw std::runtime_error(
      fmt::format("--solver {}: give NAME=COMMAND, or one of localsmt, z3, cvc5, yices2, mathsat5", name));
}

bool is_file(const fs::path& path, int permission) {
  std::error_code ignored;
  return fs::is_regular_file(path, ignored) && ::access(path.c_str(), permission) == 0;
}

std::string find_program(const std::string& word) {
  if (word.find('/') != std::string::npos) return is_file(word, X_OK) ? fs::absolute(word) : "";
  const char* path = std::getenv("PATH");
  std::istringstream folders(path != nullptr ? path : "/usr/bin:/bin");
  for (std::string folder; std::getline(folders, folder, ':');) {
    if (const fs::path program = fs::path(folder) / word; is_file(program, X_OK)) return fs::absolute(program);
  }
  return "";
}

// Empty if the command fails.
std::string first_line_of(Supervisor& supervisor, const std::vector<std::string>& command, const Limits& limits) {
  std::string output;
  const Measurement run = supervisor.run(command, limits, [&](std::string_view text, double) {
    if (output.size() < 200) output += text.substr(0, 200);
  });
  const std::string_view text = trim(output);
  return run.succeeded() ? valid_utf8(trim(text.substr(0, text.find('\n')))) : "";
}

std::string version_of(Supervisor& supervisor, const fs::path& program) {
  for (const NamedSolver& named : kNamedSolvers) {
    if (program.filename() == named.program) {
      return first_line_of(supervisor, {program, std::string(named.version_flag)}, kVersionLimits);
    }
  }
  // Somebody's wrapper script would take the flag for a file, and might act on it.
  std::array<char, 4> magic{};
  std::ifstream(program, std::ios::binary).read(magic.data(), magic.size());
  const bool compiled = std::string_view(magic.data(), magic.size()) == "\177ELF";
  return compiled ? first_line_of(supervisor, {program, "--version"}, kVersionLimits) : "";
}

// The program, and what it runs in turn: in `env X=1 ./solver` or `python3 solve.py`, the solver is a later word.
std::vector<std::string> programs_in(const std::vector<std::string>& words) {
  std::vector<std::string> programs{words[0]};
  const std::string first = fs::path(words[0]).filename();
  const auto first_is = [&](std::initializer_list<std::string_view> names) {
    return first.starts_with("python") || std::find(names.begin(), names.end(), first) != names.end();
  };
  bool script_follows = first_is({"sh", "bash", "dash", "zsh", "perl", "ruby", "node", "java"});
  const bool wraps = first_is({"env", "nice", "taskset", "numactl", "timeout", "time", "stdbuf"});
  for (std::size_t index = 1; index < words.size() && words[index] != "-c"; ++index) {
    if (is_file(words[index], script_follows ? R_OK : X_OK)) {
      programs.push_back(words[index]);
      script_follows = false;
    } else if (wraps && programs.size() == 1 && !find_program(words[index]).empty()) {
      programs.push_back(find_program(words[index]));
    }
  }
  return programs;
}

}  // namespace

std::vector<Contestant> parse_solvers(const std::vector<std::string>& arguments) {
  std::vector<Contestant> contestants;
  for (const std::string& argument : arguments) {
    const std::size_t equals = argument.find('=');
    const std::string name = valid_utf8(argument.substr(0, equals));
    const std::string command = equals == std::string::npos ? named_command(name) : argument.substr(equals + 1);
    Solver solver{name, valid_utf8(command), "", ""};
    std::vector<std::string> words = split_words(command);
    Contestant contestant{std::move(solver), std::move(words)};
    if (name.empty() || contestant.words.empty()) {
      throw std::runtime_error(fmt::format("--solver {}: the name or the command is empty", argument));
    }
    const auto earlier = std::find_if(contestants.begin(), contestants.end(),
                                      [&](const Contestant& other) { return other.solver.name == name; });
    if (earlier == contestants.end()) {
      contestants.push_back(std::move(contestant));
    } else if (earlier->words != contestant.words) {
      throw std::runtime_error(fmt::format("--solver {}: one name for two commands", name));
    }
  }
  return contestants;
}

void identify_solvers(std::vector<Contestant>& contestants) {
  Supervisor supervisor;
  for (auto& [solver, words, programs] : contestants) {
    const std::string program = words[0] == "localsmt" ? find_localsmt() : find_program(words[0]);
    if (program.empty()) {
      throw std::runtime_error(
          fmt::format("solver {}: cannot start {}: not found, or not executable", solver.name, words[0]));
    }
    words[0] = program;
    solver.checksum = "sha256";
    for (const std::string& path : programs_in(words)) {
      const std::uint64_t stamp = file_stamp(path);
      programs.push_back({path, sha256_of(supervisor, path), stamp});
      if (programs.back().sha256.empty()) {
        throw std::runtime_error(path + ": cannot be read, so its checksum cannot be recorded");
      }
      solver.checksum += ':' + programs.back().sha256;
    }
    if (programs.size() == 1) solver.version = version_of(supervisor, program);
  }
}

std::string sha256_of(Supervisor& supervisor, const std::string& file) {
  std::string tool = find_program("sha256sum");
  if (tool.empty()) tool = "/usr/bin/sha256sum";
  std::string line = first_line_of(supervisor, {tool, "--", file}, kChecksumLimits);
  if (line.starts_with('\\')) line.erase(0, 1);  // marks an escaped file name
  return line.substr(0, line.find(' '));
}

std::string find_localsmt() {
  std::error_code ignored;
  const fs::path beside = fs::read_symlink("/proc/self/exe", ignored).parent_path() / "localsmt";
  return is_file(beside, X_OK) ? beside.string() : find_program("localsmt");
}

}  // namespace localsmt::batch
