// The program's allocator is malloc, but large blocks ask for huge pages. Reading and searching jump about in big
// tables, and with small pages spend much of their time on page faults and address translation.
#ifdef LOCALSMT_HUGE_PAGES

#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>
#include <new>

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
