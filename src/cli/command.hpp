#pragma once

namespace seawall::cli {

/// Runs the command, and returns its exit status.
int run(int count, const char* const* words);

}  // namespace seawall::cli
