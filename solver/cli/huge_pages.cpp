#include "cli/huge_pages.h"

#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>
#include <new>

namespace localsmt::engine {

void put_heap_on_huge_pages() {
#if defined(LOCALSMT_HUGE_PAGES) && defined(__GLIBC__)
  constexpr int kMegabyte = 1 << 20;
  // Addresses only: nothing is resident until it is touched. The heap grows beyond them on small pages.
  constexpr int kReserve = 64 * kMegabyte;
  // Clearing a huge page takes longer than a small script's whole run spends on faults.
  constexpr int kOnSmallPages = kMegabyte;
  // Otherwise each pass would give its tables back to the kernel, and the next would fault them in again.
  mallopt(M_MMAP_THRESHOLD, 4 * kMegabyte);
  mallopt(M_TRIM_THRESHOLD, 2 * kReserve);
  char* const start = static_cast<char*>(sbrk(0));
  mallopt(M_TOP_PAD, kReserve);
  void* volatile const forces_growth = std::malloc(kMegabyte);
  std::free(forces_growth);
  mallopt(M_TOP_PAD, kMegabyte);
  if (static_cast<char*>(sbrk(0)) - start >= kReserve) {
    madvise(start + kOnSmallPages, kReserve - kOnSmallPages, MADV_HUGEPAGE);
  }
#endif
}

}  // namespace localsmt::engine

#ifdef LOCALSMT_HUGE_PAGES

void* operator new(std::size_t size) {
  constexpr std::size_t kLargeBlock = std::size_t{4} << 20;
  constexpr std::size_t kPage = 4096;
  auto* block = static_cast<char*>(std::malloc(size == 0 ? 1 : size));
  if (block == nullptr) throw std::bad_alloc();
  if (size >= kLargeBlock) {
    const std::size_t into_page = reinterpret_cast<std::uintptr_t>(block) % kPage;
    // Only a hint: where it fails, nothing is lost.
    madvise(block - into_page, size + into_page, MADV_HUGEPAGE);
  }
  return block;
}

void operator delete(void* block) noexcept { std::free(block); }

void operator delete(void* block, std::size_t /*size*/) noexcept { std::free(block); }

#endif
