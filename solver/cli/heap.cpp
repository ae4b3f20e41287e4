// Page faults can take half of a short run, and a long one misses the TLB on every other clause. Both mostly go away
// with pages of 2 MB, which Linux as usually set up gives only to regions that ask for them.
#include "solver/cli/heap.hpp"

#include <gmp.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <cstdlib>
#include <new>
#include <tuple>

#if defined(__GLIBC__) && defined(MADV_HUGEPAGE) && !defined(PROBANT_SANITIZED)
#include <malloc.h>
#define PROBANT_HUGE_PAGES
#endif

namespace probant::cli {

namespace {

constexpr std::size_t kReserveBytes = std::size_t{4} << 20;

// Global, since the allocator's hooks take no argument that could lead to it.
std::atomic<void*> reserve = nullptr;

/// Gives back the address space that was set aside, so that there is room to say `unknown`.
[[noreturn]] void on_lack_of_memory() {
  if (void* region = reserve.exchange(nullptr)) munmap(region, kReserveBytes);
  throw std::bad_alloc();
}

void* checked(void* block) {
  if (block == nullptr) on_lack_of_memory();
  return block;
}

#ifdef PROBANT_HUGE_PAGES

constexpr std::size_t kHugePage = std::size_t{2} << 20;
constexpr std::size_t kLargeBlock = 4 * kHugePage;  // is mapped by itself, and so returns to the system when freed
constexpr rlim_t kHeapBytes = rlim_t{1} << 32;

/// Returns the distance to the block's first huge page.
std::size_t advise_huge_pages(void* block, std::size_t size) {
  const std::size_t gap = kHugePage - reinterpret_cast<std::uintptr_t>(block) % kHugePage;
  madvise(static_cast<char*>(block) + gap, (size - gap) / kHugePage * kHugePage, MADV_HUGEPAGE);
  return gap;
}

/// Grows the heap ahead of its use, marks it, and frees it again for `malloc` to hand out.
void prepare_small_blocks() {
  rlimit address_space{};
  getrlimit(RLIMIT_AS, &address_space);
  const auto installed = static_cast<rlim_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
  const std::size_t size = std::min<rlim_t>({kHeapBytes, address_space.rlim_cur / 16, installed / 4});
  if (size < kLargeBlock) return;
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, -1);
  if (void* block = std::malloc(size)) std::ignore = std::realloc(block, advise_huge_pages(block, size));
  mallopt(M_MMAP_MAX, 1 << 16);
  mallopt(M_MMAP_THRESHOLD, kLargeBlock);
}

#endif

}  // namespace

void prepare_heap() {
  void* region = mmap(nullptr, kReserveBytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (region != MAP_FAILED) reserve = region;
  std::set_new_handler(on_lack_of_memory);
  // The exception may leave a number of GMP broken. That is why nothing that was in use is touched after one.
  mp_set_memory_functions([](std::size_t size) { return checked(std::malloc(size)); },
                          [](void* block, std::size_t, std::size_t size) { return checked(std::realloc(block, size)); },
                          nullptr);
#ifdef PROBANT_HUGE_PAGES
  prepare_small_blocks();
#endif
}

}  // namespace probant::cli

#ifdef PROBANT_HUGE_PAGES

[[gnu::noinline]] void* operator new(std::size_t size) {
  void* block = probant::cli::checked(std::malloc(size));
  if (size >= probant::cli::kLargeBlock) probant::cli::advise_huge_pages(block, size);
  return block;
}

[[gnu::noinline]] void operator delete(void* block) noexcept { std::free(block); }
[[gnu::noinline]] void operator delete(void* block, std::size_t /*size*/) noexcept { std::free(block); }

#endif
