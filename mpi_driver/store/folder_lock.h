// One master a folder. A file lock decides where the file system has them. Since it may have none, or only within a
// node, the holder also writes its host and a changing number into the file: a claim that stops changing is stale.
#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

#include "store/files.h"
#include "store/ticker.h"

namespace localsmt::batch {

inline constexpr const char* kLockFile = ".lock";

class FolderLock {
 public:
  // Throws if another master holds the folder. Waits up to `patience` on a claim from another host.
  FolderLock(const std::filesystem::path& folder, std::string host,
             std::chrono::milliseconds patience = std::chrono::seconds(10));
  ~FolderLock();

 private:
  std::string read_claim() const;
  bool write_claim();

  std::filesystem::path path_;
  std::string host_;
  Descriptor file_;
  std::uint64_t beat_ = 0;
  std::optional<Ticker> ticker_;
};

}  // namespace localsmt::batch
