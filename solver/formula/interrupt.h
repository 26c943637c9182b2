#pragma once

#include <exception>
#include <stop_token>

namespace localsmt::engine {

// Unwinds whatever phase is running when the caller asks for a stop.
struct Interrupted : std::exception {
  const char* what() const noexcept override { return "interrupted"; }
};

inline void poll(const std::stop_token& stop) {
  if (stop.stop_requested()) throw Interrupted();
}

}  // namespace localsmt::engine
