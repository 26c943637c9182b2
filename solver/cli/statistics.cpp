#include "cli/statistics.h"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <utility>

#include "cli/process.h"

namespace localsmt::engine {
namespace {

using Json = nlohmann::ordered_json;

double rounded(double seconds) { return std::round(seconds * 1e6) / 1e6; }

double rounded(std::chrono::duration<double> time) { return rounded(time.count()); }

Json text_or_null(std::string_view text) { return text.empty() ? Json() : Json(text); }

}  // namespace

void Statistics::begin_search(std::size_t terms, std::size_t constants, std::size_t assertions) {
  const std::lock_guard lock(mutex_);
  search_start_ = Clock::now();
  ++checks_;
  terms_ = terms;
  constants_ = constants;
  assertions_ = assertions;
}

void Statistics::end_search(const SolveStats& search, std::string_view reason, bool unsat) {
  const std::lock_guard lock(mutex_);
  solving_ += Clock::now() - search_start_.value_or(Clock::now());
  search_start_.reset();
  reason_ = reason;
  unsat_ = unsat;
  const SolveStats earlier = std::exchange(total_, search);
  total_.encode_seconds += earlier.encode_seconds;
  total_.simplify_seconds += earlier.simplify_seconds;
  total_.search_seconds += earlier.search_seconds;
  total_.check_seconds += earlier.check_seconds;
  total_.steps += earlier.steps;
  for (const StrategyShare& share : earlier.strategies) {
    const auto same = std::ranges::find(total_.strategies, share.name, &StrategyShare::name);
    if (same == total_.strategies.end()) {
      total_.strategies.push_back(share);
    } else {
      *same = {share.name, same->steps + share.steps, same->work + share.work, same->seconds + share.seconds};
    }
  }
}

std::string Statistics::json(std::string_view cut_short) const {
  const std::lock_guard lock(mutex_);
  const Clock::time_point now = Clock::now();
  const std::string_view reason = cut_short.empty() ? reason_ : cut_short;
  Json report;
  report["result"] = text_or_null(!reason.empty() ? "unknown" : unsat_ ? "unsat" : checks_ > 0 ? "sat" : "");
  report["reason"] = text_or_null(reason);
  report["checks"] = checks_;
  Json& seconds = report["seconds"];
  seconds["read"] = rounded(search_start_.value_or(now) - start_ - solving_);
  seconds["encode"] = rounded(total_.encode_seconds);
  seconds["simplify"] = rounded(total_.simplify_seconds);
  seconds["search"] = rounded(total_.search_seconds);
  seconds["check"] = rounded(total_.check_seconds);
  seconds["total"] = rounded(now - start_);
  Json& sizes = report["sizes"];
  sizes["terms"] = terms_;
  sizes["constants"] = constants_;
  sizes["assertions"] = assertions_;
  sizes["integer_variables"] = total_.integer_variables;
  sizes["boolean_variables"] = total_.boolean_variables;
  sizes["atoms"] = total_.atoms;
  sizes["clauses"] = total_.clauses;
  report["max_rss_mb"] = peak_resident_bytes() >> 20;
  report["steps"] = total_.steps;
  report["strategy"] = text_or_null(reason.empty() ? total_.winner : "");
  Json& strategies = report["strategies"] = Json::array();
  for (const StrategyShare& share : total_.strategies) {
    Json& entry = strategies.emplace_back();
    entry["name"] = share.name;
    entry["steps"] = share.steps;
    entry["work"] = share.work;
    entry["seconds"] = rounded(share.seconds);
  }
  return report.dump() + '\n';
}

}  // namespace localsmt::engine
