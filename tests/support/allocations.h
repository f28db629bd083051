// The test program's own operator new, which counts this thread's allocations and can fail one.
#pragma once

namespace weir::test {

long allocations();

// The allocation that would bring allocations() to this number throws std::bad_alloc; 0 is none.
void fail_allocation(long number);

}  // namespace weir::test
