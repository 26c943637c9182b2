// Once its buffers have grown, a search on machine words allocates nothing.
#include <gtest/gtest.h>

#include <cstdlib>

#include "search/paper/paper_search.h"
#include "search/sweep/sweep_search.h"
#include "support/random_formula.h"

namespace {
std::size_t allocations = 0;
}

// The sanitizers bring their own allocator.
#ifndef __SANITIZE_ADDRESS__
void* operator new(std::size_t size) {
  ++allocations;
  return std::malloc(size);
}
void operator delete(void* block) noexcept { std::free(block); }
void operator delete(void* block, std::size_t) noexcept { std::free(block); }
#endif

namespace localsmt::engine {
namespace {

TEST(Step, AllocatesNothing) {
  const Formula formula = random_compact_formula(1, {.integers = 12, .booleans = 4, .clauses = 300, .degree = 2});
  if (allocations == 0) GTEST_SKIP() << "allocations cannot be counted under the sanitizers";
  for (const auto& search : {make_paper_search(formula, {}, 1), make_sweep_search(formula, 1)}) {
    Budget budget{INT64_MAX / 2, 10'000, {}};
    ASSERT_EQ(search->run(budget), Progress::kPaused);
    const std::size_t before = allocations;
    budget.steps = 5'000;
    ASSERT_EQ(search->run(budget), Progress::kPaused);
    EXPECT_EQ(allocations, before);
  }
}

}  // namespace
}  // namespace localsmt::engine
