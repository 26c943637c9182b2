#pragma once

#include <string>

#include "report/study.h"

namespace localsmt::batch {

// Empty unless over half of the solver's runs failed. Such a night says nothing, even if the one before was as bad.
std::string describe_mass_failure(const Source& source, const std::string& name);

}  // namespace localsmt::batch
