// Three families of random constraints that a hidden point satisfies.
#include <fmt/format.h>

#include "generators/families.h"

namespace localsmt::generators {
namespace {

struct Point {
  Terms names;
  std::vector<std::int64_t> values;
};

struct Atom {
  Term term;
  bool holds;  // at the hidden point
};

Point hide_point(Instance& instance, std::size_t size, std::int64_t radius, Random& random) {
  Point point;
  for (std::size_t index = 0; index < size; ++index) {
    point.values.push_back(random.between(-radius, radius));
    point.names.push_back(instance.integer(fmt::format("x{}", index), point.values.back()));
  }
  return point;
}

// Clauses that the hidden point satisfies more than once are thinned out, or counting signs would give it away.
template <typename DrawAtom>
Term draw_clause(std::size_t length, Random& random, DrawAtom draw_atom) {
  while (true) {
    Terms atoms;
    std::size_t holding = 0;
    for (std::size_t index = 0; index < length; ++index) {
      Atom atom = draw_atom();
      holding += atom.holds ? 1 : 0;
      atoms.push_back(std::move(atom.term));
    }
    if (holding == 1 || (holding > 1 && random.percent(25))) return any_of(atoms);
  }
}

}  // namespace

// As in the DTP family: two difference constraints a clause, at six clauses a variable.
Instance temporal(std::size_t size, Random& random) {
  Instance instance;
  const Point point = hide_point(instance, size, 100, random);
  for (std::size_t clause = 0; clause < 6 * size; ++clause) {
    instance.require(draw_clause(2, random, [&] {
      const std::size_t left = random.below(size);
      const std::size_t right = random.below_except(size, left);
      const std::int64_t bound = random.between(-100, 100);
      return Atom{difference("<=", point.names[left], point.names[right], bound),
                  point.values[left] - point.values[right] <= bound};
    }));
  }
  return instance;
}

// As in CAV_2009_benchmarks: a conjunction over unbounded variables.
Instance dense_linear(std::size_t size, Random& random) {
  Instance instance;
  const Point point = hide_point(instance, size, 20, random);
  for (std::size_t row = 0; row < 2 * size; ++row) {
    Terms summands;
    std::int64_t bound = random.between(0, 50 * static_cast<std::int64_t>(size));
    for (std::size_t index = 0; index < size; ++index) {
      const std::int64_t coefficient = random.between(-50, 50);
      if (coefficient != 0) summands.push_back(call("*", {number(coefficient), point.names[index]}));
      bound += coefficient * point.values[index];
    }
    instance.require(call("<=", {sum(summands), number(bound)}));
  }
  return instance;
}

// A variable has the same number of occurrences at every size, so a step should cost the same at every size.
Instance sparse_linear(std::size_t size, Random& random) {
  Instance instance;
  const Point point = hide_point(instance, size, 20, random);
  for (std::size_t clause = 0; clause < 4 * size; ++clause) {
    instance.require(draw_clause(1 + random.below(3), random, [&] {
      Terms summands;
      std::int64_t value = 0;
      for (int count = 0; count < 3; ++count) {
        const std::size_t index = random.below(size);
        const std::int64_t magnitude = random.between(1, 9);
        const std::int64_t coefficient = magnitude * random.sign();
        summands.push_back(call("*", {number(coefficient), point.names[index]}));
        value += coefficient * point.values[index];
      }
      const std::int64_t bound = value + random.between(-60, 30);
      return Atom{call("<=", {sum(summands), number(bound)}), value <= bound};
    }));
  }
  return instance;
}

}  // namespace localsmt::generators
