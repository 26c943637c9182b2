// What a campaign consists of, as plain values. Every string is valid UTF-8, but may hold any character.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace localsmt::batch {

enum class Result : std::uint8_t { kSat, kUnsat, kUnknown, kTimeout, kMemout, kError, kCrash, kWrong };
enum class ModelCheck : std::uint8_t { kNone, kValid, kInvalid, kUnchecked };
// A file's :status header; kUnknown where it has none.
enum class Status : std::uint8_t { kSat, kUnsat, kUnknown };

// The words of results.csv; ModelCheck::kNone is the empty one.
std::string_view to_string(Result result);
std::string_view to_string(ModelCheck model);
std::string_view to_string(Status status);
std::optional<Result> parse_result(std::string_view word);
std::optional<ModelCheck> parse_model_check(std::string_view word);
std::optional<Status> parse_status(std::string_view word);

struct Instance {
  std::string name;
  std::string logic;
  std::string family;
  bool with_bool = false;      // the class of its family
  bool declares_bool = false;  // looked for only outside the paper's families
  Status expected = Status::kUnknown;
  std::uint64_t checksum = 0;  // of the plain text, however it is compressed; 0 if unreadable
  std::uint64_t stamp = 0;     // of size and times: while it stands, the file is not read again; 0 never stands
};

struct Solver {
  std::string name;
  std::string command;  // with its placeholders
  std::string version;  // empty if the program tells none
  std::string checksum;
  std::uint32_t first_round = 0;  // earlier runs under this name were of a command that never answered
};

struct Host {
  std::string name;
  std::string processor;
  std::string fault{};           // why it was out of service, the last time that it took part; else empty
  std::uint64_t runs_moved = 0;  // failed there by its fault, so went to other hosts; not among Campaign::runs
};

struct Settings {
  double cutoff_s = 1200;
  std::optional<std::uint64_t> memory_bytes;  // only if given by flag
  std::optional<std::uint64_t> scramble_seed{};
  std::optional<double> first_cutoff_s{};  // only if it was raised since
};

// The exact value, under a valid model, of a minimize, a maximize or the cost of a group of assert-soft.
struct Objective {
  bool maximize = false;
  std::string value;  // "-12" or "7/2", of any length

  bool operator==(const Objective&) const = default;
};

struct RunRecord {
  std::uint32_t instance = 0;  // into Campaign::instances
  std::uint32_t solver = 0;    // into Campaign::solvers
  std::uint64_t seed = 0;
  Result result = Result::kError;  // judged from this run and the header alone, not from other runs
  ModelCheck model = ModelCheck::kNone;
  std::uint32_t round = 0;  // which start of the campaign ran it
  double cpu_s = 0;
  double wall_s = 0;
  double max_rss_mb = 0;
  std::string host;
  std::string reason;   // of a failure or an unchecked model: one line of ours, then the tail of the output
  double cutoff_s = 0;  // that it ran under
  std::vector<Objective> objectives{};  // the most important first
  std::string strategy{};               // that won, if its statistics name one
  std::string statistics{};             // the JSON object that it printed, if any; `run` leaves it in the journal
};

// A family that --sample drew from. Its instances in the campaign, which may be none, are the draw.
struct Stratum {
  std::string logic;
  std::string family;
  bool with_bool = false;
  std::uint64_t population = 0;  // the files that --status takes
};

// A --retry that was stopped early: what it has run since `first_round` is not run a third time.
struct Retry {
  std::vector<Result> results;
  std::uint32_t first_round = 0;
};

// The plan is every instance with every solver and every seed.
struct Campaign {
  Settings settings;
  std::vector<Solver> solvers;  // in the order given
  std::vector<std::uint64_t> seeds;
  std::vector<Host> hosts;
  std::vector<Instance> instances;  // sorted by name
  std::uint32_t rounds = 0;
  Retry retry;
  std::vector<RunRecord> runs;  // at most one for each planned run, in no particular order
  // Timeouts under a cutoff that was raised since. Each is planned, is not in `runs`, and waits to be run again.
  std::vector<RunRecord> cut_short;
  std::vector<Stratum> strata;        // by logic and family; empty unless the campaign is a sample
  std::vector<std::string> warnings;  // about damage met while loading

  std::size_t planned_runs() const { return instances.size() * solvers.size() * seeds.size(); }
  bool complete() const { return runs.size() == planned_runs(); }
  std::optional<std::uint32_t> find_instance(std::string_view name) const;
  std::optional<std::uint32_t> find_solver(std::string_view name) const;
  // A number below planned_runs() that is this run's alone; none if the seed is not planned.
  std::optional<std::size_t> slot(std::uint32_t instance, std::uint32_t solver, std::uint64_t seed) const;
};

}  // namespace localsmt::batch
