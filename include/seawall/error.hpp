#pragma once

#include <stdexcept>

namespace seawall {

/// A model, file or option that cannot be used. The message gives the place, the cause and the cure.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The MIP solver failed or contradicted itself, so that no bound can be trusted.
class SolverError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace seawall
