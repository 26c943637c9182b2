#pragma once

#include <memory>
#include <string>

#include "io/byte_source.h"

namespace localsmt::engine {

// Drops a byte-order mark, and turns UTF-16 and UTF-32 of either byte order into UTF-8. Other bytes pass as they are,
// so a legacy code page does no harm in comments, symbols and paths.
std::unique_ptr<ByteSource> decode(std::unique_ptr<ByteSource> bytes, const std::string& name);

}  // namespace localsmt::engine
