#include "farm/runner.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <thread>

#include "process/process_tree.h"
#include "process/stop_signal.h"
#include "verdict/executor.h"

namespace localsmt::batch {
namespace {

constexpr std::chrono::seconds kLongestFarewell{5};

bool read_exactly(int socket, void* into, std::size_t length) {
  for (auto* next = static_cast<char*>(into); length > 0;) {
    const ssize_t count = ::read(socket, next, length);
    if (count < 0 && errno == EINTR) continue;
    if (count <= 0) return false;
    next += count;
    length -= count;
  }
  return true;
}

// If the other end is gone, the next read shows it.
void write_frame(int socket, const std::string& bytes) {
  const std::size_t length = bytes.size();
  write_all(socket, std::string(reinterpret_cast<const char*>(&length), sizeof length) + bytes);
}

std::optional<std::string> read_frame(int socket) {
  std::size_t length = 0;
  if (!read_exactly(socket, &length, sizeof length)) return std::nullopt;
  std::string bytes(length, 0);
  if (!read_exactly(socket, bytes.data(), length)) return std::nullopt;
  return bytes;
}

Halted serve(int socket) {
  try {
    Supervisor supervisor(socket);
    Executor executor(supervisor);
    while (!stop_requested() && supervisor.await_input()) {
      const std::optional<std::string> frame = read_frame(socket);
      if (!frame) break;
      const Assign assign = std::get<Assign>(decode_to_worker(*frame));
      write_frame(socket, encode(ToMaster(Finished{assign.run, executor.execute(assign.job)})));
    }
  } catch (const Interrupted&) {
    return {};
  } catch (const std::exception& error) {
    return {error.what()};
  }
  return {};
}

[[noreturn]] void become_runner(int socket) {
  ::setsid();
  ::prctl(PR_SET_NAME, "localsmt-runner");  // so that killing the ranks by name leaves it to clean up
  // A launcher waits for whoever holds its pipes.
  socket = ::fcntl(socket, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  const int nothing = ::open("/dev/null", O_RDWR);
  for (const int standard : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) ::dup2(nothing, standard);
  close_descriptors_except(socket);
  write_frame(socket, encode(ToMaster(serve(socket))));
  ::_exit(0);
}

}  // namespace

Runner::Runner() {
  std::array<int, 2> ends{};
  if (::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) throw_file_error("socket", "create");
  socket_ = Descriptor(ends[0]);
  const Descriptor far_end(ends[1]);
  process_ = ::fork();
  if (process_ < 0) throw_file_error("process", "start");
  if (process_ == 0) {
    socket_.close();
    become_runner(far_end.get());
  }
  adopt_orphans();
}

Runner::~Runner() {
  socket_.close();
  // One that is frozen, or stuck on a dead file server, must not hold up the end of the job.
  const auto deadline = std::chrono::steady_clock::now() + kLongestFarewell;
  while (process_ > 0 && ::waitpid(process_, nullptr, WNOHANG) == 0 && std::chrono::steady_clock::now() < deadline) {
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
}

void Runner::start(const Assign& assign) { write_frame(socket_.get(), encode(ToWorker(assign))); }

void Runner::halt() {
  ::shutdown(socket_.get(), SHUT_WR);
  halt_due_ = std::chrono::steady_clock::now() + kLongestFarewell;
}

void Runner::wait(double seconds) {
  pollfd watched{socket_.get(), POLLIN, 0};
  const timespec timeout{0, static_cast<long>(seconds * 1e9)};
  readable_ = ::ppoll(&watched, 1, &timeout, nullptr) > 0;
}

std::optional<ToMaster> Runner::take_message() {
  if (!std::exchange(readable_, false)) {
    if (!socket_.is_open() || !halt_due_ || std::chrono::steady_clock::now() < *halt_due_) return std::nullopt;
    // The rank is sound, and can leave MPI in good order. The runner cleans up whenever it wakes.
    socket_.close();
    ::kill(process_, SIGCONT);
    return Halted{};
  }
  if (const std::optional<std::string> frame = read_frame(socket_.get())) {
    ToMaster message = decode_to_master(*frame);
    if (std::holds_alternative<Halted>(message)) socket_.close();
    return message;
  }
  // It was killed, and what it had started is ours now.
  socket_.close();
  process_ = 0;
  Usage ignored;
  end_descendants(ignored);
  return Halted{"its runner was killed"};
}

}  // namespace localsmt::batch
