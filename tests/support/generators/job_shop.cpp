// The classical job shop: every job visits every machine in an order of its own. The deadline is the makespan of the
// best of many greedy schedules, which is the planted one.
#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "generators/families.h"

namespace localsmt::generators {
namespace {

constexpr std::size_t kMostMachines = 15;
constexpr int kGreedySchedules = 500;
constexpr std::int64_t kNever = std::numeric_limits<std::int64_t>::max();

struct Operation {
  std::size_t machine;
  std::int64_t duration;
  std::int64_t work_left;  // in its job, its own included
  std::int64_t start;
};
using Jobs = std::vector<std::vector<Operation>>;

Jobs draw_jobs(std::size_t count, std::size_t machines, Random& random) {
  Jobs jobs(count);
  for (auto& job : jobs) {
    for (std::size_t machine = 0; machine < machines; ++machine) job.push_back({machine, random.between(1, 99), 0, 0});
    random.shuffle(job);
    std::int64_t work = 0;
    for (const Operation& operation : job) work += operation.duration;
    for (Operation& operation : job) {
      operation.work_left = work;
      work -= operation.duration;
    }
  }
  return jobs;
}

// Always starts an operation that can start first, favouring jobs with much work left. Returns the makespan.
std::int64_t schedule_greedily(Jobs& jobs, Random& random) {
  const std::size_t machines = jobs.front().size();
  std::vector<std::size_t> done(jobs.size());
  std::vector<std::int64_t> job_free(jobs.size());
  std::vector<std::int64_t> machine_free(machines);
  for (std::size_t left = jobs.size() * machines; left > 0; --left) {
    std::pair<std::int64_t, std::int64_t> best{kNever, 0};
    std::size_t chosen = 0;
    for (std::size_t job = 0; job < jobs.size(); ++job) {
      if (done[job] == machines) continue;
      const Operation& next = jobs[job][done[job]];
      const std::pair rank{std::max(job_free[job], machine_free[next.machine]),
                           random.between(0, 200) - next.work_left};
      if (rank < best) {
        best = rank;
        chosen = job;
      }
    }
    Operation& operation = jobs[chosen][done[chosen]++];
    operation.start = best.first;
    job_free[chosen] = machine_free[operation.machine] = operation.start + operation.duration;
  }
  return *std::max_element(job_free.begin(), job_free.end());
}

}  // namespace

Instance job_shop(std::size_t size, Random& random) {
  const std::size_t machines = std::min(size, kMostMachines);
  Jobs trial = draw_jobs(size, machines, random);
  Jobs jobs;
  std::int64_t deadline = kNever;
  for (int round = 0; round < kGreedySchedules; ++round) {
    if (const std::int64_t makespan = schedule_greedily(trial, random); makespan < deadline) {
      deadline = makespan;
      jobs = trial;
    }
  }

  Instance instance;
  const Term origin = instance.integer("origin", 0);
  std::vector<std::vector<std::pair<Term, std::int64_t>>> on_machine(machines);
  for (std::size_t job = 0; job < size; ++job) {
    Term previous = origin;
    std::int64_t previous_duration = 0;
    for (const Operation& operation : jobs[job]) {
      const Term start = instance.integer(fmt::format("start{}_{}", job, operation.machine), operation.start);
      instance.require(difference(">=", start, previous, previous_duration));
      for (const auto& [rival, rival_duration] : on_machine[operation.machine]) {
        instance.require(any_of(
            {difference(">=", start, rival, rival_duration), difference(">=", rival, start, operation.duration)}));
      }
      on_machine[operation.machine].emplace_back(start, operation.duration);
      previous = start;
      previous_duration = operation.duration;
    }
    instance.require(difference("<=", previous, origin, deadline - previous_duration));
  }
  return instance;
}

}  // namespace localsmt::generators
