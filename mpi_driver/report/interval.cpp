// The usual estimate ± 1.96 standard errors has no width where every drawn file is solved, which is the rule in half of
// the families. So each end is found by a test instead: move the families' rates away from the sample's, in the most
// likely way, until both the score test and the likelihood-ratio test reject them. For one family the first gives
// Wilson's interval, which is too short after a single miss; the second is too short after none.
#include "report/interval.h"

#include <algorithm>
#include <cmath>

namespace localsmt::batch {
namespace {

constexpr double kChiSquared95 = 3.841459;
constexpr int kHalvings = 50;

struct Rate {
  double population;
  double size;  // of a draw with replacement that tells as much
  double seen;
};

struct Shift {
  double count = 0;
  double score = 0;
  double deviance = 0;
};

double log_term(double seen, double supposed) { return seen > 0 ? seen * std::log(seen / supposed) : 0; }

// The likeliest rates with a lower sum solve size (seen - rate) = pull population rate (1 - rate).
Shift shift_down(const std::vector<Rate>& rates, double pull) {
  Shift shift;
  for (const auto& [population, size, seen] : rates) {
    const double force = pull * population / size;
    const double root = std::sqrt((1 - force) * (1 - force) + 4 * force * (1 - seen));
    const double rate = 2 * seen / (1 + force + root);
    if (rate >= seen) continue;
    shift.count += population * (seen - rate);
    shift.score += size * force * (seen - rate);
    shift.deviance += 2 * size * (log_term(seen, rate) + log_term(1 - seen, 1 - rate));
  }
  return shift;
}

// How far below the estimate the count may lie.
double room_below(const std::vector<Rate>& rates) {
  double accepted = -30;  // logarithms of the pull
  double rejected = 30;
  for (int step = 0; step < kHalvings; ++step) {
    const double middle = (accepted + rejected) / 2;
    const Shift shift = shift_down(rates, std::exp(middle));
    (std::min(shift.score, shift.deviance) <= kChiSquared95 ? accepted : rejected) = middle;
  }
  return shift_down(rates, std::exp(accepted)).count;
}

// The least count that fits the sample, if `hits` tells how many of a draw are counted.
double least_count(const std::vector<Draw>& draws, double (*hits)(const Draw&)) {
  std::vector<Rate> rates;
  double scaled = 0;
  double certain = 0;
  for (const Draw& draw : draws) {
    if (draw.drawn == 0) continue;
    const double seen = std::clamp(hits(draw) / draw.drawn, 0.0, 1.0);
    scaled += draw.population * seen;
    certain += hits(draw);
    if (draw.drawn >= draw.population) continue;
    rates.push_back({draw.population, draw.drawn * (draw.population - 1) / (draw.population - draw.drawn), seen});
  }
  return rates.empty() ? certain
                       : std::clamp(std::round(scaled - room_below(rates)), std::min(certain, scaled), scaled);
}

}  // namespace

double Interval::margin() const { return std::max(count - low, high - count); }

Interval estimate_solved(const std::vector<Draw>& draws) {
  Interval interval;
  for (const Draw& draw : draws) {
    interval.count += draw.population * (draw.drawn == 0 ? 0.5 : draw.solved / draw.drawn);
    interval.high += draw.population;
  }
  interval.low = least_count(draws, [](const Draw& draw) { return draw.solved; });
  interval.high -= least_count(draws, [](const Draw& draw) { return draw.drawn - draw.solved - draw.pending; });
  return interval;
}

}  // namespace localsmt::batch
