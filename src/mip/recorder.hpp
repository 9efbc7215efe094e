// Keeps every subproblem, for bug reports.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string>

#include "mip/backend.hpp"

namespace seawall {

/// A back end that writes each program to the folder as `NUMBER-LABEL.lp` before `inner` solves it, and adds the
/// answer afterwards. Throws InputError if the folder cannot be written.
std::shared_ptr<Backend> make_recorder(std::shared_ptr<Backend> inner, const std::filesystem::path& folder,
                                       std::function<std::string()> label);

}  // namespace seawall
