#include "farm/mailbox.h"

namespace localsmt::batch {
namespace {

template <class Message>
Message take_first(std::deque<Message>& queue) {
  Message message = std::move(queue.front());
  queue.pop_front();
  return message;
}

}  // namespace

void Mailbox::to_master(ToMaster message) {
  if (rank() == 0) {
    local_to_master_.push_back(std::move(message));
  } else {
    network_->send(0, encode(message));
  }
}

void Mailbox::to_worker(WorkerId worker, ToWorker message) {
  if (worker == 0) {
    local_to_worker_.push_back(std::move(message));
  } else {
    network_->send(worker, encode(message));
  }
}

std::optional<Envelope> Mailbox::for_master() {
  if (!local_to_master_.empty()) return Envelope{0, take_first(local_to_master_)};
  const std::optional<Parcel> parcel = size() > 1 ? network_->receive() : std::nullopt;
  if (!parcel) return std::nullopt;
  return Envelope{parcel->source, decode_to_master(parcel->bytes)};
}

std::optional<ToWorker> Mailbox::for_worker() {
  if (!local_to_worker_.empty()) return take_first(local_to_worker_);
  const std::optional<Parcel> parcel = rank() > 0 ? network_->receive() : std::nullopt;
  if (!parcel) return std::nullopt;
  return decode_to_worker(parcel->bytes);
}

}  // namespace localsmt::batch
