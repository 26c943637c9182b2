// gzip, bzip2, xz and zstd, told apart by their first bytes and never by a file's name.
#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "io/byte_source.h"

namespace localsmt::engine {

enum class Compression : std::uint8_t { kNone, kGzip, kBzip2, kXz, kZstd };

Compression detect_compression(PeekableSource& source);

// Reading the result throws DamagedInput, with `name`, where the data is corrupt or cut short.
std::unique_ptr<ByteSource> decompress(std::unique_ptr<ByteSource> source, Compression compression,
                                       const std::string& name);

}  // namespace localsmt::engine
