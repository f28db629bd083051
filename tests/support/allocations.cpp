#include "support/allocations.h"

#include <cstdlib>
#include <new>

namespace {

thread_local long made = 0;
thread_local long failing = 0;

}  // namespace

long weir::test::allocations() { return made; }
void weir::test::fail_allocation(long number) { failing = number; }

void* operator new(std::size_t size, const std::nothrow_t&) noexcept {
  return ++made == failing ? nullptr : std::malloc(size == 0 ? 1 : size);
}

void* operator new(std::size_t size) {
  if (void* memory = operator new(size, std::nothrow)) return memory;
  throw std::bad_alloc();
}

void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t) noexcept { std::free(memory); }
