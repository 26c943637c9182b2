#pragma once

#include <filesystem>

#include "store/records.h"

namespace localsmt::batch {

// Takes no lock and writes nothing, so it works on a campaign that is running, partial or read-only.
// Throws std::runtime_error, naming the file, if `folder` holds no campaign that this release can read.
Campaign load_campaign(const std::filesystem::path& folder);

}  // namespace localsmt::batch
