#include "system/farm/harness.h"

#include <fmt/format.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <map>
#include <thread>

#include "process/process_tree.h"

namespace localsmt::batch {
namespace {

std::string process_file(pid_t process, const char* name) {
  std::ostringstream text;
  text << std::ifstream(fmt::format("/proc/{}/{}", process, name)).rdbuf();
  return text.str();
}

}  // namespace

void Farm::SetUp() {
  adopt_orphans();  // so that a failing test leaves nothing behind either
  std::filesystem::create_directory(folder / "tmp");
}

void Farm::TearDown() {
  if (HasFailure()) fmt::print("standard error of the last command:\n{}", errors());
  Usage ignored;
  end_descendants(ignored);
}

void Farm::make_instances(int count) {
  for (int number = 1; number <= count; ++number) {
    folder.write(fmt::format("set/{}.smt2", number),
                 fmt::format("(set-logic QF_LIA)(declare-const x Int)(assert (= x {}))(check-sat)\n", number));
  }
}

void Farm::make_solver(const std::string& body) {
  folder.write("solver", "#!/bin/bash\nn=${1##*/} n=${n%%.*}\necho $n >>started\n" + body + "\n");
  std::filesystem::permissions(folder / "solver", std::filesystem::perms::owner_all);
}

int Farm::shell(const std::string& command) {
  folder.write("command", command);
  return finish(start("bash command"));
}

pid_t Farm::start(const std::string& command) {
  const std::string script = fmt::format(
      "cd '{}' && export PATH='{}':$PATH TMPDIR=$PWD/tmp OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 "
      "OMPI_MCA_rmaps_base_oversubscribe=1 && exec {} </dev/null >stdout 2>stderr",
      folder.path().string(), LOCALSMT_BIN_DIR, command);
  const pid_t process = ::fork();
  if (process == 0) {
    ::execlp("bash", "bash", "-c", script.c_str(), nullptr);
    ::_exit(127);
  }
  return process;
}

int Farm::finish(pid_t process) {
  int status = 0;
  if (!eventually([&] { return ::waitpid(process, &status, WNOHANG) == process; })) return -1;
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

std::string Farm::launcher(int ranks) { return ranks == 0 ? "" : fmt::format("'{}' -n {}", LOCALSMT_MPIEXEC, ranks); }

std::string Farm::run(int ranks, const std::string& options, const std::string& launcher_options) {
  return fmt::format("{} {} localsmt-batch run --solver s=./solver set --out out {}", launcher(ranks), launcher_options,
                     options);
}

bool Farm::has_open_mpi() { return shell("'" LOCALSMT_MPIEXEC "' --version | grep -qE 'Open ?(MPI|RTE)'") == 0; }

bool Farm::eventually(const std::function<bool()>& condition) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(90);
  while (!condition()) {
    if (std::chrono::steady_clock::now() > deadline) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  return true;
}

bool Farm::is_alive(pid_t process) {
  const std::string status = process_file(process, "stat");
  return !status.empty() && !has(status, ") Z ");
}

std::vector<int> Farm::numbers(const std::string& name) const {
  std::istringstream text(folder.read(name));
  std::vector<int> found;
  for (int number = 0; text >> number;) found.push_back(number);
  return found;
}

std::size_t Farm::lines(const std::string& name) const {
  const std::string text = folder.read(name);
  return std::count(text.begin(), text.end(), '\n');
}

std::vector<pid_t> Farm::ranks_of(pid_t started) {
  std::map<long, pid_t> by_rank;
  for (const pid_t process : descendants()) {
    if (!is_alive(process) || process_file(process, "comm") != "localsmt-batch\n") continue;
    const std::string environment = process_file(process, "environ");
    const std::size_t at = std::min(environment.find("PMIX_RANK="), environment.find("PMI_RANK="));
    if (at == std::string::npos) return {started};
    by_rank[std::stol(environment.substr(environment.find('=', at) + 1))] = process;
  }
  std::vector<pid_t> ranks;
  ranks.reserve(by_rank.size());
  for (const auto& [rank, process] : by_rank) ranks.push_back(process);
  return ranks;
}

std::string Farm::results() const {
  std::vector<RunRecord> runs = campaign().runs;
  std::stable_sort(runs.begin(), runs.end(), [](const auto& a, const auto& b) { return a.instance < b.instance; });
  std::string text;
  for (const RunRecord& one : runs) text += fmt::format("{}{}", text.empty() ? "" : " ", to_string(one.result));
  return text;
}

RunRecord Farm::record(int number) const {
  const Campaign all = campaign();
  for (const RunRecord& one : all.runs) {
    if (all.instances[one.instance].name == fmt::format("set/{}.smt2", number)) return one;
  }
  throw std::runtime_error(fmt::format("no record of instance {}", number));
}

}  // namespace localsmt::batch
