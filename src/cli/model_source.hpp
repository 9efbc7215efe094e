#pragma once

#include <CLI/CLI.hpp>
#include <string>
#include <vector>

#include "seawall/seawall.hpp"

namespace seawall::cli {

/// The arguments that say where a model is, and what its stages are.
class ModelSource {
 public:
  /// Adds a subcommand that takes them.
  CLI::App* add_command(CLI::App& app, const char* name, const char* purpose);

  [[nodiscard]] Model read() const;
  [[nodiscard]] std::vector<std::string> paths() const { return {model_, set_, parameters_, stages_}; }

 private:
  std::string model_;
  std::string set_;
  std::string parameters_;
  std::string stages_;
  Declarations declarations_;
};

}  // namespace seawall::cli
