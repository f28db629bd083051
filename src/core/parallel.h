// Runs independent tasks on several threads. The threads last only as long as the call, so a handle
// that is idle holds none, and the host may fork or unload the library between solves.
#pragma once

#include <functional>

namespace weir {

void run_on_threads(int tasks, int threads, const std::function<void(int, int)>& task);

// Calls task(index, worker) once for each index below `tasks`, starting them in order. `worker` is
// below `threads`, and 0 on the calling thread, which does all the work if no other can be started.
// If a task throws, no further one starts, and the exception is thrown again here.
void for_each_task(int tasks, int threads, const auto& task) {
  if (threads > 1 && tasks > 1) return run_on_threads(tasks, threads, std::cref(task));
  for (int index = 0; index < tasks; ++index) task(index, 0);
}

}  // namespace weir
