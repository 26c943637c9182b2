// The protocol's messages over the network. Rank 0's master and worker reach each other without it.
#pragma once

#include <deque>
#include <optional>
#include <utility>

#include "farm/network.h"
#include "farm/protocol.h"

namespace localsmt::batch {

struct Envelope {
  WorkerId worker = 0;
  ToMaster message;
};

class Mailbox {
 public:
  // With no network, this is the only rank.
  explicit Mailbox(Network* network) : network_(network) {}

  int rank() const { return network_ != nullptr ? network_->rank() : 0; }
  int size() const { return network_ != nullptr ? network_->size() : 1; }

  void to_master(ToMaster message);
  void to_worker(WorkerId worker, ToWorker message);
  std::optional<Envelope> for_master();
  std::optional<ToWorker> for_worker();

 private:
  Network* network_;
  std::deque<ToMaster> local_to_master_;
  std::deque<ToWorker> local_to_worker_;
};

}  // namespace localsmt::batch
