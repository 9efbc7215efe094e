#pragma once

#include <functional>
#include <memory>
#include <string>

#include "seawall/options.hpp"

namespace seawall::cli {

/// Gives the back end of that name, or none for HiGHS. Throws InputError.
using FindBackend = std::function<std::shared_ptr<Backend>(const std::string& name)>;

/// Runs the command, and returns its exit status.
int run(int count, const char* const* words, const FindBackend& find_backend);

}  // namespace seawall::cli
