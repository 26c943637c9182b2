// Runs one child at a time under limits, measures its whole process tree, and leaves nothing of it behind.
#pragma once

#include <csignal>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "process/spawn.h"

namespace localsmt::batch {

struct Limits {
  double wall_s = 0;
  std::uint64_t memory_bytes = 0;
};

enum class Ending : std::uint8_t { kExited, kSignalled, kOutOfTime, kOutOfMemory };

struct Measurement {
  Ending ending = Ending::kExited;
  int code = 0;  // the exit code or the signal
  double wall_s = 0;
  double cpu_s = 0;
  std::uint64_t peak_bytes = 0;
  bool suspended = false;  // we were stopped and continued meanwhile, so the wall time means nothing
  std::string output_tail;
  std::string errors_tail;

  bool succeeded() const { return ending == Ending::kExited && code == 0; }
};

// Not a failure: the campaign is being stopped.
struct Interrupted {};

// Gets each piece of standard output with the seconds since the start.
using OutputSink = std::function<void(std::string_view, double)>;

// It takes over the process's children and, while it lives, its stop signals. The process must have one thread.
class Supervisor {
 public:
  // `cancel` becoming readable, or closed at its other end, counts as a stop signal.
  explicit Supervisor(int cancel = -1);
  ~Supervisor();

  // Both throw Interrupted on a stop signal.
  Measurement run(const Work& work, const Limits& limits, const OutputSink& sink = {});
  void linger(double seconds);

  // Waits until `cancel` is readable; false if a stop signal comes first.
  bool await_input();

 private:
  struct Events {
    bool stop = false;
    bool input = false;
    bool child_ended = false;
    bool continued = false;
  };

  Events wait(double seconds, int output = -1, int errors = -1);

  int cancel_;
  sigset_t old_mask_{};
  Descriptor signals_;
};

}  // namespace localsmt::batch
