#pragma once

#include <CLI/CLI.hpp>

namespace seawall::cli {

/// Adds `generate facility`, which runs as soon as it is parsed.
void add_generate(CLI::App& app);

}  // namespace seawall::cli
