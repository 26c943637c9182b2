#include "cli/watchdog.h"

#include <poll.h>
#include <pthread.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <string>
#include <system_error>
#include <thread>

#include "cli/arguments.h"
#include "cli/process.h"

namespace localsmt::engine {
namespace {

using namespace std::chrono_literals;

// How long the main thread gets to answer by itself. The rest of the promised half second is for the kernel, which
// takes a while to free gigabytes.
constexpr auto kGrace = 200ms;
constexpr auto kTick = 10ms;
constexpr auto kLongestSleep = 10s;
constexpr double kLongestCutoffSeconds = 1e9;

sigset_t interrupting_signals() {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGINT);
  sigaddset(&signals, SIGTERM);
  return signals;
}

// The signal's number, or 0.
int wait_for_signal(std::chrono::nanoseconds longest) {
  const sigset_t signals = interrupting_signals();
  const timespec timeout{longest / 1s, (longest % 1s).count()};
  return std::max(sigtimedwait(&signals, nullptr, &timeout), 0);
}

// A reader that has stopped reading must not keep the process alive.
void write_if_possible(std::string_view text) {
  pollfd writable{STDOUT_FILENO, POLLOUT, 0};
  if (poll(&writable, 1, 100) > 0) write_all(STDOUT_FILENO, text);
}

}  // namespace

Watchdog::Watchdog(Settings settings) : settings_(std::move(settings)) {
  if (!settings_.cutoff_per_search) start_clock();
  const sigset_t signals = interrupting_signals();
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  std::thread([this] { watch(); }).detach();
}

std::stop_token Watchdog::begin_search() {
  const std::lock_guard lock(mutex_);
  if (settings_.cutoff_per_search && signal_ == 0) {
    stop_ = std::stop_source();
    start_clock();
  }
  searching_ = true;
  answered_since_stop_ = false;
  return stop_.get_token();
}

bool Watchdog::end_search() {
  const std::lock_guard lock(mutex_);
  searching_ = false;
  if (settings_.cutoff_per_search && signal_ == 0) deadline_ = step_in_at_ = kNever;
  return !answered_since_stop_;
}

bool Watchdog::interrupted() {
  const std::lock_guard lock(mutex_);
  return signal_ != 0;
}

void Watchdog::write(std::string_view text) {
  std::unique_lock lock(mutex_);
  write_unlocked(lock, text);
}

void Watchdog::write_answer(std::string_view text) {
  std::unique_lock lock(mutex_);
  if (signal_ != 0) leave(128 + signal_, "interrupted", !answered_since_stop_);
  if (!answered_since_stop_) write_unlocked(lock, text);
  answered_since_stop_ = stop_.stop_requested() && !settings_.cutoff_per_search;
}

void Watchdog::write_unlocked(std::unique_lock<std::mutex>& lock, std::string_view text) {
  writing_ = true;
  lock.unlock();
  const Clock::time_point before = Clock::now();
  const int error = write_all(STDOUT_FILENO, text) ? 0 : errno;
  const Clock::time_point after = Clock::now();
  lock.lock();
  writing_ = false;
  if (error != 0) {
    complain("cannot write to standard output: " + std::generic_category().message(error));
    leave(kExitUsage, "", false);
  }
  // Waiting for a slow reader is no reason to cut the rest of the output off.
  if (signal_ == 0 && step_in_at_ != kNever && after - before > kGrace / 2) step_in_at_ = after + kGrace;
}

void Watchdog::finish(int exit_code) {
  mutex_.lock();
  if (signal_ != 0) leave(128 + signal_, "interrupted", !answered_since_stop_);
  leave(exit_code, "", false);
}

void Watchdog::finish_out_of_memory() {
  mutex_.lock();
  leave_out_of_memory();
}

void Watchdog::start_clock() {
  if (settings_.cutoff_seconds == 0) return;
  const std::chrono::duration<double> cutoff(std::min(settings_.cutoff_seconds, kLongestCutoffSeconds));
  deadline_ = Clock::now() + std::chrono::duration_cast<Clock::duration>(cutoff);
}

// No sleep is longer than the cutoff, so a clock that is started meanwhile is seen before it runs out.
void Watchdog::watch() {
  std::chrono::duration<double> longest = settings_.memory_bytes != 0 ? kTick : kLongestSleep;
  if (settings_.cutoff_seconds != 0) {
    longest = std::clamp<decltype(longest)>(decltype(longest)(settings_.cutoff_seconds), kTick, longest);
  }
  for (int signal = 0;;) {
    std::unique_lock lock(mutex_);
    const Clock::time_point now = Clock::now();
    if (signal != 0 && signal_ == 0) {
      signal_ = signal;
      stop_.request_stop();
      step_in_at_ = searching_ || writing_ ? now + kGrace : now;
    }
    enforce_limits(now);
    const Clock::time_point next = std::min(deadline_, step_in_at_);
    lock.unlock();
    const Clock::duration sleep = next > now ? next - now : kTick;
    signal = wait_for_signal(std::min(sleep, std::chrono::duration_cast<Clock::duration>(longest)));
  }
}

void Watchdog::enforce_limits(Clock::time_point now) {
  if (now >= deadline_) {
    stop_.request_stop();
    step_in_at_ = std::min(step_in_at_, deadline_ + kGrace);
    deadline_ = kNever;
  }
  if (now >= step_in_at_) step_in();
  if (settings_.memory_bytes != 0 && !writing_ && resident_bytes() > settings_.memory_bytes) leave_out_of_memory();
}

void Watchdog::step_in() {
  if (signal_ != 0) leave(128 + signal_, "interrupted", !writing_ && !answered_since_stop_);
  if (writing_) return;
  if (!settings_.cutoff_per_search) leave(kExitAnswered, "timeout", !answered_since_stop_);
  // The dialogue goes on once the search has noticed the stop.
  write_if_possible(settings_.fallback_answer);
  answered_since_stop_ = true;
  step_in_at_ = kNever;
}

void Watchdog::leave(int exit_code, std::string_view reason, bool answer_owed) const {
  if (answer_owed) write_if_possible(settings_.fallback_answer);
  settings_.before_exit(reason);
  std::_Exit(exit_code);
}

void Watchdog::leave_out_of_memory() const {
  complain("out of memory");
  leave(kExitAnswered, "memout", !answered_since_stop_);
}

}  // namespace localsmt::engine
