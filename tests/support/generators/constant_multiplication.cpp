// Multiple constant multiplication: reach given odd constants from 1 with a given number of adders, each of which adds
// or subtracts two earlier results, one of them shifted left.
#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

#include "generators/families.h"

namespace localsmt::generators {
namespace {

constexpr std::int64_t kBits = 14;

struct Adder {
  std::int64_t shifted;
  std::int64_t power;
  std::int64_t plain;
  std::int64_t result;
};

Adder draw_adder(const std::vector<std::int64_t>& results, Random& random) {
  while (true) {
    Adder adder{results[random.below(results.size())], std::int64_t{1} << random.between(1, kBits / 2),
                results[random.below(results.size())], 0};
    // Building on the latest result makes the network deep, so that it has inner results to guess.
    if (random.percent(70)) (random.percent(50) ? adder.shifted : adder.plain) = results.back();
    adder.result = std::abs(adder.shifted * adder.power + random.sign() * adder.plain);
    if (adder.result < (1 << kBits) && std::find(results.begin(), results.end(), adder.result) == results.end()) {
      return adder;
    }
  }
}

Term is_one_of(const Term& term, const Terms& choices) {
  Terms equalities;
  for (const Term& choice : choices) equalities.push_back(call("=", {term, choice}));
  return any_of(equalities);
}

}  // namespace

Instance constant_multiplication(std::size_t size, Random& random) {
  Terms powers;
  for (std::int64_t bit = 1; bit <= kBits; ++bit) powers.push_back(number(std::int64_t{1} << bit));

  Instance instance;
  std::vector<std::int64_t> values{1};
  std::vector<std::int64_t> targets;
  Terms results{"1"};
  for (std::size_t index = 1; index <= size; ++index) {
    const Adder adder = draw_adder(values, random);
    const Term power = instance.integer(fmt::format("power{}", index), adder.power);
    const Term result = instance.integer(fmt::format("result{}", index), adder.result);
    Terms ways;
    for (const Term& shifted : results) {
      const Term product = call("*", {power, shifted});
      for (const Term& plain : results) {
        ways.insert(ways.end(),
                    {call("+", {product, plain}), call("-", {product, plain}), call("-", {plain, product})});
      }
    }
    instance.require(is_one_of(power, powers));
    instance.require(call(">", {result, "0"}));
    instance.require(is_one_of(result, ways));
    results.push_back(result);
    values.push_back(adder.result);
    if (index == size || (index > 1 && random.percent(60))) targets.push_back(adder.result);
  }
  std::sort(targets.begin(), targets.end());
  results.erase(results.begin());
  for (const std::int64_t target : targets) instance.require(is_one_of(number(target), results));
  return instance;
}

}  // namespace localsmt::generators
