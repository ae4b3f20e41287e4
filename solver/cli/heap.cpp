// Page faults can take half of a short run, and a long one misses the TLB on every other clause. Both mostly go away
// with pages of 2 MB, which Linux as usually set up gives only to regions that ask for them.
#include "solver/cli/heap.hpp"

#include <gmp.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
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

/// Address space that is set aside and never touched. It goes back to the system in slices, as threads need it.
class Reserve {
 public:
  static constexpr std::size_t kSliceBytes = std::size_t{4} << 20;
  static constexpr std::size_t kMaxSlices = 16;

  void set_aside(std::size_t count) {
    count_ = count;
    char* const region = map(count * kSliceBytes);
    for (std::size_t i = 0; region != nullptr && i < count; ++i) slices_[i] = region + i * kSliceBytes;
  }

  /// False if none is left.
  bool release_slice() {
    for (std::atomic<void*>& slice : slices_) {
      if (void* region = slice.exchange(nullptr)) return munmap(region, kSliceBytes) == 0;
    }
    return false;
  }

  /// False if the system cannot spare what was released.
  bool refill() {
    for (std::size_t i = 0; i < count_; ++i) {
      if (slices_[i] != nullptr) continue;
      void* const region = map(kSliceBytes);
      if (region == nullptr) return false;
      if (void* empty = nullptr; !slices_[i].compare_exchange_strong(empty, region)) munmap(region, kSliceBytes);
    }
    return true;
  }

 private:
  static char* map(std::size_t size) {
    void* const region = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return region == MAP_FAILED ? nullptr : static_cast<char*>(region);
  }

  std::array<std::atomic<void*>, kMaxSlices> slices_{};
  std::size_t count_ = 0;
};

// Global, since the allocator's hooks take no argument that could lead to them.
constinit Reserve last_reserve;  // room to say `unknown`, or to clean up
constinit Reserve gmp_reserve;
void (*end_without_memory)() = nullptr;
constinit thread_local bool has_drawn_on_reserve = false;

[[noreturn]] void on_lack_of_memory() {
  has_drawn_on_reserve = false;
  last_reserve.release_slice();
  throw std::bad_alloc();
}

/// GMP's manual lets an allocation function neither fail nor throw.
[[gnu::cold]] void* draw_on_reserve(void* block, std::size_t size) noexcept {
  has_drawn_on_reserve = true;
  while (gmp_reserve.release_slice()) {
    if (void* moved = std::realloc(block, size)) return moved;
  }
  last_reserve.release_slice();
  end_without_memory();
  std::abort();
}

void* allocate_limbs(std::size_t size) noexcept {
  void* const block = std::malloc(size);
  return block != nullptr ? block : draw_on_reserve(nullptr, size);
}

void* reallocate_limbs(void* block, std::size_t /*old_size*/, std::size_t size) noexcept {
  void* const moved = std::realloc(block, size);
  return moved != nullptr ? moved : draw_on_reserve(block, size);
}

/// A share of what the process may have. The largest reserve holds what GMP needs to multiply the largest numbers.
std::size_t count_gmp_slices() {
  constexpr rlim_t kShare = 8;
  rlimit address_space{};
  rlimit data{};
  getrlimit(RLIMIT_AS, &address_space);
  getrlimit(RLIMIT_DATA, &data);
  const rlim_t bytes = std::min(address_space.rlim_cur, data.rlim_cur) / kShare;
  return std::clamp<rlim_t>(bytes / Reserve::kSliceBytes, 1, Reserve::kMaxSlices);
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

void prepare_heap(void (*end_process)()) {
  end_without_memory = end_process;
  last_reserve.set_aside(1);
  gmp_reserve.set_aside(count_gmp_slices());
  std::set_new_handler(on_lack_of_memory);
  mp_set_memory_functions(allocate_limbs, reallocate_limbs, nullptr);
#ifdef PROBANT_HUGE_PAGES
  prepare_small_blocks();
#endif
}

}  // namespace probant::cli

#ifndef PROBANT_SANITIZED

[[gnu::noinline]] void* operator new(std::size_t size) {
  using namespace probant::cli;
  if (has_drawn_on_reserve) [[unlikely]] {
    // If GMP needed it only for a moment, nothing is lost.
    if (!gmp_reserve.refill()) on_lack_of_memory();
    has_drawn_on_reserve = false;
  }
  void* const block = std::malloc(size);
  if (block == nullptr) on_lack_of_memory();
#ifdef PROBANT_HUGE_PAGES
  if (size >= kLargeBlock) advise_huge_pages(block, size);
#endif
  return block;
}

[[gnu::noinline]] void operator delete(void* block) noexcept { std::free(block); }
[[gnu::noinline]] void operator delete(void* block, std::size_t /*size*/) noexcept { std::free(block); }

#endif
