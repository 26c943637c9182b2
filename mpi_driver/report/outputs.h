// The files that a campaign's folder derives from its journal.
#pragma once

#include <filesystem>
#include <string>

#include "store/records.h"

namespace localsmt::batch {

struct CampaignSummary {
  std::string table;       // the text of table.txt
  bool any_wrong = false;  // `unsat` where another run has a valid model included
};

// Writes results.csv, table.txt and report.html, each whole or not at all. Throws std::runtime_error.
CampaignSummary write_outputs(const Campaign& campaign, const std::filesystem::path& folder);

}  // namespace localsmt::batch
