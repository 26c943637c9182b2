#include "process/spawn.h"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <exception>
#include <string_view>

namespace localsmt::batch {
namespace {

struct Pipe {
  Pipe() {
    std::array<int, 2> ends{};
    if (::pipe2(ends.data(), O_CLOEXEC) != 0) throw_file_error("pipe", "create");
    reading = Descriptor(ends[0]);
    writing = Descriptor(ends[1]);
  }

  Descriptor reading;
  Descriptor writing;
};

// With these, a solver that uses MPI itself would take itself for one of our ranks.
std::vector<char*> environment_without_launcher() {
  std::vector<char*> kept;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view text = *entry;
    if (!text.starts_with("OMPI_") && !text.starts_with("PMIX_") && !text.starts_with("PMI_")) kept.push_back(*entry);
  }
  kept.push_back(nullptr);
  return kept;
}

void isolate(pid_t parent, int output, int errors, int report) {
  ::setpgid(0, 0);
  ::prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (::getppid() != parent) ::_exit(1);
  ::dup2(::open("/dev/null", O_RDONLY), STDIN_FILENO);
  ::dup2(output, STDOUT_FILENO);
  ::dup2(errors, STDERR_FILENO);
  close_descriptors_except(report);
  // Thousands of crashes must not fill the disk.
  rlimit core{};
  ::getrlimit(RLIMIT_CORE, &core);
  core.rlim_cur = 0;
  ::setrlimit(RLIMIT_CORE, &core);
  for (int number = 1; number <= SIGSYS; ++number) std::signal(number, SIG_DFL);
  sigset_t none;
  sigemptyset(&none);
  ::sigprocmask(SIG_SETMASK, &none, nullptr);
}

[[noreturn]] void call(const std::function<void()>& function) {
  try {
    function();
  } catch (const std::exception& error) {
    write_all(STDERR_FILENO, error.what());
    ::_exit(1);
  }
  ::_exit(0);
}

void close_between(unsigned first, unsigned last) {
  if (first > last) return;
#ifdef SYS_close_range
  if (::syscall(SYS_close_range, first, last, 0) == 0) return;
#endif
  const long end = std::min({::sysconf(_SC_OPEN_MAX) - 1, 4095L, static_cast<long>(last)});
  for (long number = first; number <= end; ++number) ::close(static_cast<int>(number));
}

}  // namespace

void close_descriptors_except(int kept) {
  close_between(STDERR_FILENO + 1, kept - 1);
  close_between(std::max(kept, STDERR_FILENO) + 1, ~0U);
}

Child spawn(const Work& work) {
  const auto* words = std::get_if<std::vector<std::string>>(&work);
  std::vector<char*> arguments;
  if (words != nullptr) {
    for (const std::string& word : *words) arguments.push_back(const_cast<char*>(word.c_str()));
  }
  arguments.push_back(nullptr);
  const std::vector<char*> environment = environment_without_launcher();

  Pipe output;
  Pipe errors;
  Pipe report;  // closed by a successful exec; carries errno otherwise
  const pid_t parent = ::getpid();
  const pid_t child = ::fork();
  if (child < 0) throw_file_error("process", "start");
  if (child == 0) {
    isolate(parent, output.writing.get(), errors.writing.get(), report.writing.get());
    if (words == nullptr) {
      report.writing.close();
      call(std::get<std::function<void()>>(work));
    }
    ::execve(arguments[0], arguments.data(), environment.data());
    const int cause = errno;
    write_all(report.writing.get(), {reinterpret_cast<const char*>(&cause), sizeof cause});
    ::_exit(127);
  }
  report.writing.close();
  int cause = 0;
  if (::read(report.reading.get(), &cause, sizeof cause) > 0) {
    ::waitpid(child, nullptr, 0);
    errno = cause;
    throw_file_error(arguments[0], cause == ENOEXEC || cause == ENOENT ? "start (see its #! line, if any)" : "start");
  }
  ::fcntl(output.reading.get(), F_SETFL, O_NONBLOCK);
  ::fcntl(errors.reading.get(), F_SETFL, O_NONBLOCK);
  return {child, std::move(output.reading), std::move(errors.reading)};
}

}  // namespace localsmt::batch
