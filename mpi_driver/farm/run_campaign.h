#pragma once

#include "campaign/request.h"

namespace localsmt::batch {

// The whole life of one rank; returns its exit code. Only rank 0 reports a failure, so that no other is cut short.
int run_campaign(const RunRequest& request);

// Writes the code to LOCALSMT_EXIT_FILE: launchers do not always pass on rank 0's, and a job script needs it.
void leave_exit_code(int exit_code);

}  // namespace localsmt::batch
