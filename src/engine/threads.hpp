// Runs a method on several threads. They share the board, and any of them may end the solve.
#pragma once

#include "engine/context.hpp"

namespace seawall {

/// Each of up to `most` threads calls `work` with its own context, and with the number of threads. The result is that
/// of the first thread, unless another has closed the gap or met the bound with a candidate. A fault of any thread is
/// thrown here. One that only runs out of memory leaves the work to the others.
Status on_threads(Context& context, std::size_t most, const std::function<Status(Context&, int threads)>& work);

}  // namespace seawall
