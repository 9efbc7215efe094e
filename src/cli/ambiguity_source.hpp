#pragma once

#include <CLI/CLI.hpp>
#include <string>
#include <vector>

#include "seawall/seawall.hpp"

namespace seawall::cli {

/// The arguments that ask for a worst expectation in place of the worst case.
class AmbiguitySource {
 public:
  void add_options(CLI::App* command);

  /// The model as it is, if they ask for none. The notes are about the files that were read.
  [[nodiscard]] Model applied_to(Model model, std::vector<std::string>& notes) const;
  [[nodiscard]] std::vector<std::string> paths() const { return {samples_, mean_, deviation_}; }

 private:
  void read_samples(const Model& model, Ambiguity& ambiguity, std::vector<std::string>& notes) const;

  std::string samples_;
  std::string probabilities_;
  std::string mean_;
  std::string deviation_;
  /// Without what the files hold.
  Ambiguity numbers_;
};

}  // namespace seawall::cli
