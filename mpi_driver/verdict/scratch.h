// A worker's temporary files: the script as a solver needs it, and the model that the solver printed.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>

#include "store/files.h"

namespace localsmt::batch {

// A private folder in TMPDIR, made on first use and removed with this object.
class Scratch {
 public:
  Scratch() = default;
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  std::filesystem::path file(const std::filesystem::path& name);

 private:
  std::filesystem::path folder_;
};

class ModelSpool {
 public:
  static constexpr std::uint64_t kCapacity = 256 << 20;

  explicit ModelSpool(Scratch& scratch) : scratch_(scratch) {}

  // Drops what is beyond the capacity.
  void append(std::string_view text);
  bool overflowed() const { return size_ > kCapacity; }
  const std::filesystem::path& path() const { return path_; }

 private:
  Scratch& scratch_;
  std::filesystem::path path_;
  Descriptor file_;
  std::uint64_t size_ = 0;
};

// Writes the plain text of a script, with a request for the model behind its first check-sat if `request_model`.
// Throws engine::InputError if it cannot be read, and std::runtime_error if it cannot be written.
void copy_script(const std::filesystem::path& from, const std::filesystem::path& to, bool request_model);

}  // namespace localsmt::batch
