#include "farm/worker.h"

#include <unistd.h>

#include <algorithm>
#include <cstdlib>

#include "process/stop_signal.h"
#include "schedule/pace.h"

namespace localsmt::batch {
namespace {

constexpr double kHeartbeatsPerLease = 5;
constexpr double kLeasesOfTheMaster = 3;

std::uint32_t number_in(const char* variable) {
  const char* text = std::getenv(variable);
  return text == nullptr ? 0 : static_cast<std::uint32_t>(std::strtoul(text, nullptr, 10));
}

Hello introduce() {
  Hello hello{describe_machine(), number_in("SLURM_CPUS_PER_TASK"), number_in("SLURM_CPUS_ON_NODE")};
  // Left to itself, mpirun binds a rank to one core, however many SLURM gave it.
  const auto own = static_cast<std::uint32_t>(hello.machine.cores.size());
  if (own < ::sysconf(_SC_NPROCESSORS_ONLN)) hello.task_cores = std::min(hello.task_cores, own);
  return hello;
}

}  // namespace

Worker::Worker(Mailbox& mailbox, Runner& runner, double lease_s)
    : mailbox_(mailbox), runner_(runner), lease_s_(lease_s) {
  mailbox_.to_master(introduce());
}

bool Worker::step() {
  const double now = clock_.now();
  bool active = false;
  if (stop_requested()) halt();
  if (std::optional<ToMaster> message = runner_.take_message()) {
    if (std::holds_alternative<Halted>(*message)) halt();
    mailbox_.to_master(std::move(*message));
    spoke_s_ = now;
    busy_ = false;
    active = true;
  }
  while (const std::optional<ToWorker> message = mailbox_.for_worker()) {
    heard_s_ = now;
    if (const auto* assign = std::get_if<Assign>(&*message); assign != nullptr && !halting_) {
      runner_.start(*assign);
      busy_ = active = true;
    }
    if (std::holds_alternative<Halt>(*message)) halt();
    if (const auto* release = std::get_if<Release>(&*message)) release_ = *release;
  }
  if (now - spoke_s_ > lease_s_ / kHeartbeatsPerLease) {
    mailbox_.to_master(Heartbeat{});
    spoke_s_ = now;
  }
  return active;
}

std::optional<Release> Worker::serve() {
  for (double active_s = 0;;) {
    if (step()) active_s = clock_.now();
    if (release_ || clock_.now() - heard_s_ > kLeasesOfTheMaster * lease_s_) return release_;
    // The runner wakes a busy worker, so only an idle one has reason to look often.
    runner_.wait(busy_ ? kLongestPause : pause_after(clock_.now() - active_s));
  }
}

void Worker::halt() {
  if (!std::exchange(halting_, true)) runner_.halt();
}

}  // namespace localsmt::batch
