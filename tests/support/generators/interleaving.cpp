// Bounded model checking of threads with shared memory: each access has a clock, and each read takes the value of the
// latest write before it. The goal is what some reads saw in a random run.
#include <fmt/format.h>

#include "generators/families.h"

namespace localsmt::generators {
namespace {

constexpr std::size_t kThreads = 4;
constexpr std::size_t kCells = 3;

struct Access {
  std::size_t cell;
  Term clock;
  Term value;
  // For a read: the position of the write that it saw in the run.
  std::size_t source;
};

Term before(const Access& a, const Access& b) { return difference("<", a.clock, b.clock, 0); }

}  // namespace

Instance interleaving(std::size_t size, Random& random) {
  Instance instance;
  std::int64_t time = 0;
  std::vector<Access> writes;
  std::vector<Access> reads;
  std::vector<std::int64_t> written;
  std::vector<std::size_t> latest;
  const auto access = [&](std::size_t cell, std::int64_t value, std::size_t source) {
    ++time;
    const Term clock = instance.integer(fmt::format("clock{}", time), time);
    return Access{cell, clock, instance.integer(fmt::format("value{}", time), value), source};
  };
  const Term zero = instance.integer("zero", 0);
  for (std::size_t cell = 0; cell < kCells; ++cell) {
    latest.push_back(writes.size());
    writes.push_back(access(cell, 0, 0));
    written.push_back(0);
    instance.require(difference("=", writes.back().value, zero, 0));
    if (cell > 0) instance.require(before(writes[cell - 1], writes[cell]));
  }

  // A step of a thread reads one cell, and writes a little more to another.
  std::vector<std::size_t> previous(kThreads, kCells - 1);
  for (std::size_t step = 0; step < size; ++step) {
    const std::size_t thread = random.below(kThreads);
    const std::size_t source = latest[random.below(kCells)];
    const std::size_t target = random.below(kCells);
    const std::int64_t gain = random.between(1, 3);
    const Access& read = reads.emplace_back(access(writes[source].cell, written[source], source));
    instance.require(before(writes[previous[thread]], read));
    previous[thread] = latest[target] = writes.size();
    written.push_back(written[source] + gain);
    writes.push_back(access(target, written.back(), 0));
    instance.require(before(read, writes.back()));
    instance.require(difference("=", writes.back().value, read.value, gain));
    if (step % 8 == 7 || step + 1 == size) instance.require(difference("=", read.value, zero, written[source]));
  }

  for (const Access& read : reads) {
    Terms sources;
    for (std::size_t at = 0; at < writes.size(); ++at) {
      const Access& write = writes[at];
      if (write.cell != read.cell) continue;
      const Term sees = instance.boolean(fmt::format("{}_sees_{}", read.clock, write.clock), at == read.source);
      sources.push_back(sees);
      instance.require(call("=>", {sees, all_of({before(write, read), difference("=", read.value, write.value, 0)})}));
      for (const Access& other : writes) {
        if (other.cell == read.cell && &other != &write)
          instance.require(any_of({literal(sees, false), before(other, write), before(read, other)}));
      }
    }
    instance.require(any_of(sources));
  }
  return instance;
}

}  // namespace localsmt::generators
