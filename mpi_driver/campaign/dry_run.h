#pragma once

#include <string>

#include "campaign/request.h"

namespace localsmt::batch {

// The instances by family, and the core hours if every run that is left lasts until the cutoff. Writes no file.
std::string describe_dry_run(const RunRequest& request);

}  // namespace localsmt::batch
