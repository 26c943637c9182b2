// What `run` says at its end, besides the table.
#pragma once

#include "store/records.h"

namespace localsmt::batch {

// The commonest causes of failure, answers with no checked model, and runs that were short of CPU time.
void say_findings(const Campaign& campaign);

}  // namespace localsmt::batch
