// Within a task, a lack of memory is a status, so that the result is completed as any other. To the task's caller, even
// if that is another task, it is an exception.
#pragma once

#include <functional>

#include "seawall/result.hpp"

namespace seawall {

/// Throws OutOfMemory: with the task's result if that has the status, and with none if the task throws for lack of
/// memory, since what it throws is about one of its steps.
Result unless_out_of_memory(const std::function<Result()>& task);

/// The reverse, for a step whose result is the task's own.
Result even_if_out_of_memory(const std::function<Result()>& step);

}  // namespace seawall
