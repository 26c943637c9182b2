// The program's allocator is malloc, on huge pages where they pay. Reading and searching jump about in big tables, and
// with small pages spend much of their time on page faults and address translation.
#pragma once

namespace localsmt::engine {

// To be called once, before there are threads. Large blocks ask for huge pages without it.
void put_heap_on_huge_pages();

}  // namespace localsmt::engine
