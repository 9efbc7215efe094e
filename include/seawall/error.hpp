#pragma once

#include <memory>
#include <new>
#include <stdexcept>
#include <utility>

namespace seawall {

struct Result;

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

/// A task ran out of memory.
class OutOfMemory : public std::bad_alloc {
 public:
  explicit OutOfMemory(std::shared_ptr<const Result> best) : best_(std::move(best)) {}

  [[nodiscard]] const char* what() const noexcept override { return "out of memory"; }
  /// What was found by then, with the status `out_of_memory`. Null if there was not even room for that.
  [[nodiscard]] const Result* best() const { return best_.get(); }

 private:
  std::shared_ptr<const Result> best_;
};

}  // namespace seawall
