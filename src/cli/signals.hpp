#pragma once

namespace seawall::cli {

/// From now on Ctrl-C, SIGTERM and a hang-up ask the solve to stop, and one that comes a second later ends the process.
/// A closed pipe or a file that grows too large is an error like any other, so that the result can still be written.
void catch_signals();
bool asked_to_stop();

}  // namespace seawall::cli
