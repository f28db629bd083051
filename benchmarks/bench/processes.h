// Runs tasks in processes of their own, so that a crash, an exit or an endless loop in a solver
// costs one row of the table. What a task prints is discarded.
#pragma once

#include <cstddef>
#include <functional>

#include "bench/measure.h"

namespace weir::bench {

using Task = std::function<void(std::size_t number, Measurement& result)>;
using Report = std::function<void(std::size_t number, const Measurement& result)>;

// Runs tasks 0 to count - 1, `jobs` at a time, and reports them in that order. A task that throws
// InputError gets the verdict bad_file; one that does not return gets time_out or crash.
void run_in_processes(std::size_t count, int jobs, const Task& task, const Report& report);

}  // namespace weir::bench
