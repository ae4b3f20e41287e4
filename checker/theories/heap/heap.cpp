// Makes the checker faster, and changes no verdict.
#include <sys/mman.h>
#include <sys/resource.h>

#include <cstdlib>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "checker/kernel/check.hpp"

namespace probant::check {

/// Grows the heap ahead of its use, and asks for huge pages there. Page faults otherwise take half of the time.
void tune_heap() {
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
  constexpr std::size_t kPage = std::size_t{2} << 20;
  rlimit space{};
  getrlimit(RLIMIT_AS, &space);
  const std::size_t size = std::clamp<rlim_t>(space.rlim_cur / 8, 4 * kPage, 1000 * kPage);
  if (mallopt(M_MMAP_MAX, 0) != 1 || mallopt(M_TRIM_THRESHOLD, -1) != 1) return;
  char* const block = static_cast<char*>(std::malloc(size));
  if (block == nullptr) return;
  const std::size_t gap = kPage - reinterpret_cast<std::uintptr_t>(block) % kPage;
  madvise(block + gap, size - kPage, MADV_HUGEPAGE);
  std::ignore = std::realloc(block, gap);  // frees the aligned part for later use
#endif
}

}  // namespace probant::check
