// MIP solvers print on standard output even when told to be silent, and a result that goes there must stand alone.
#pragma once

#include <string_view>

namespace seawall::cli {

/// Sole use of standard output. Whatever else the process prints goes to standard error, and does so until it ends,
/// since a MIP solver that was stopped may still be at work, or have text in a buffer.
class StandardOutput {
 public:
  StandardOutput();
  /// A failure shows in the state of `std::cout`.
  void write(std::string_view text) const;

 private:
  int descriptor_;
};

}  // namespace seawall::cli
