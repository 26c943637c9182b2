#include "store/load_campaign.h"

#include "store/campaign_file.h"
#include "store/journal.h"

namespace localsmt::batch {

Campaign load_campaign(const std::filesystem::path& folder) {
  Campaign campaign = read_campaign_file(folder);
  read_journal(folder, campaign);
  return campaign;
}

}  // namespace localsmt::batch
