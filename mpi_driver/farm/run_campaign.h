#pragma once

#include "campaign/request.h"

namespace localsmt::batch {

// The whole life of one rank; returns its exit code. Only rank 0 reports a failure, so that no other is cut short.
int run_campaign(const RunRequest& request);

}  // namespace localsmt::batch
