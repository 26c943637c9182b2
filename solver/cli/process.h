// The few things that the program asks of the operating system.
#pragma once

#include <cstdint>
#include <string_view>

namespace localsmt::engine {

// Unbuffered. False, with errno set, on failure.
bool write_all(int descriptor, std::string_view text);

// For the last words: a reader that has stopped reading must not keep the process alive.
void write_if_possible(int descriptor, std::string_view text);

// "localsmt: MESSAGE" on standard error. Allocates nothing, so it can report that memory has run out.
void complain(std::string_view message);

// 0 where /proc is missing.
std::uint64_t resident_bytes();
std::uint64_t peak_resident_bytes();

// GMP cannot recover from a failed allocation, and would abort. `handler` must not return.
void on_integer_allocation_failure(void (*handler)());

}  // namespace localsmt::engine
