// A MIP solver can go for a long time without asking whether to stop: in presolve, in a root LP, in a heuristic.
#pragma once

#include <functional>

namespace seawall {

/// Runs `work` on a thread of its own, and asks `keep_going` on this one. Once that says no, `ask_to_stop` is called,
/// and work that does not end within half a second is left to end by itself. Then the answer is false; so the work must
/// own all that it touches. Throws std::system_error if no thread can start.
bool run_watched(std::function<void()> work, const std::function<bool()>& keep_going,
                 const std::function<void()>& ask_to_stop);

}  // namespace seawall
