#include "cli/process.h"

#include <fcntl.h>
#include <gmp.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <climits>
#include <cstdlib>
#include <cstring>

namespace localsmt::engine {
namespace {

// getrusage will not do: its peak begins at that of the parent.
std::uint64_t status_bytes(const char* field) {
  std::array<char, 8192> status{};
  const int descriptor = open("/proc/self/status", O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return 0;
  const ssize_t count = read(descriptor, status.data(), status.size() - 1);
  close(descriptor);
  const char* line = count > 0 ? std::strstr(status.data(), field) : nullptr;
  return line == nullptr ? 0 : std::strtoull(line + std::strlen(field), nullptr, 10) * 1024;
}

void (*allocation_failure_handler)() = nullptr;

void* allocated(void* memory) {
  if (memory == nullptr) allocation_failure_handler();
  return memory;
}

}  // namespace

bool write_all(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const ssize_t count = write(descriptor, text.data(), text.size());
    if (count >= 0) {
      text.remove_prefix(static_cast<std::size_t>(count));
    } else if (errno == EAGAIN) {
      pollfd writable{descriptor, POLLOUT, 0};
      poll(&writable, 1, -1);
    } else if (errno != EINTR) {
      return false;
    }
  }
  return true;
}

void write_if_possible(int descriptor, std::string_view text) {
  pollfd writable{descriptor, POLLOUT, 0};
  // A pipe that is writable takes PIPE_BUF bytes without blocking.
  while (!text.empty() && poll(&writable, 1, 100) > 0 && write_all(descriptor, text.substr(0, PIPE_BUF))) {
    text.remove_prefix(std::min<std::size_t>(text.size(), PIPE_BUF));
  }
}

void complain(std::string_view message) {
  for (const std::string_view part : {std::string_view("localsmt: "), message, std::string_view("\n")}) {
    write_all(STDERR_FILENO, part);
  }
}

std::uint64_t resident_bytes() { return status_bytes("VmRSS:"); }

std::uint64_t peak_resident_bytes() { return status_bytes("VmHWM:"); }

void on_integer_allocation_failure(void (*handler)()) {
  allocation_failure_handler = handler;
  mp_set_memory_functions(
      [](std::size_t size) { return allocated(std::malloc(size)); },
      [](void* memory, std::size_t, std::size_t size) { return allocated(std::realloc(memory, size)); }, nullptr);
}

}  // namespace localsmt::engine
