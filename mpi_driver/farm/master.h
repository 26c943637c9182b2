// Rank 0's part as the master: hands out runs and records their verdicts, turn about with its own worker.
#pragma once

#include <atomic>
#include <functional>
#include <optional>
#include <string>

#include "campaign/session.h"
#include "farm/dispatcher.h"
#include "farm/roster.h"
#include "farm/worker.h"

namespace localsmt::batch {

class Master {
 public:
  Master(const RunRequest& request, Mailbox& mailbox, Runner& runner);

  // These throw Interrupted or the campaign's failure, and `dismiss` must follow whatever happens.
  void open(std::vector<Contestant> contestants);
  void farm_out();

  // Stops every solver, and records what ended first.
  void halt();
  // None if the campaign was never opened.
  std::optional<CampaignSummary> conclude();
  // Lets the other ranks exit; returns whether all are there to do so.
  bool dismiss();

  const Plan* plan() const { return dispatcher_ ? &session_->plan() : nullptr; }

 private:
  // One look at everything, and a pause if there was nothing.
  void turn();
  // Keeps turning while `work` runs on another thread, so that nobody's lease runs out.
  void turn_during(const std::function<void()>& work);
  void handle(const Envelope& envelope);
  void handle_halted(WorkerId worker, const Halted& halted);
  // Calls `step`, which may write to the journal, unless that has failed or the campaign is not under way.
  void dispatch(const std::function<void(Dispatcher&)>& step);
  void assign_runs();
  void expire_leases(double now_s);
  void throw_if_failed() const;
  void announce() const;

  const RunRequest& request_;
  Mailbox& mailbox_;
  Runner& runner_;
  Worker worker_;
  Roster roster_;
  AwakeClock clock_;
  std::optional<Session> session_;
  std::optional<Dispatcher> dispatcher_;
  bool recording_ = false;
  std::atomic<bool> stopping_ = false;
  double active_s_ = 0;
  double next_expiry_s_ = 0;
};

}  // namespace localsmt::batch
