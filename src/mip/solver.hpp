// Solves programs with a back end that it does not trust, and within the time that is left.
#pragma once

#include <exception>
#include <functional>
#include <memory>
#include <string>

#include "mip/backend.hpp"

namespace seawall {

/// Thrown out of a solve once time is up or the user says stop.
struct Stopped : std::exception {
  explicit Stopped(Solution so_far = {}) : partial(std::make_shared<const Solution>(std::move(so_far))) {}
  [[nodiscard]] const char* what() const noexcept override { return "the solve was stopped"; }

  std::shared_ptr<const Solution> partial;
};

class Solver {
 public:
  /// `seconds_left` is asked often. Once it is not positive, solves throw Stopped.
  explicit Solver(
      std::shared_ptr<Backend> backend = make_highs(), int threads = 1,
      std::function<double()> seconds_left = [] { return infinity; });

  [[nodiscard]] bool solves_nonconvex() const { return backend_->solves_nonconvex(); }
  /// For long work that solves nothing. Throws Stopped once the time is up.
  void stop_if_due() const {
    if (seconds_left_() <= 0) throw Stopped();
  }
  /// Whether solving the program exactly, and twice, costs next to nothing.
  [[nodiscard]] bool is_small(const Program& program) const;
  /// Sets the most columns and rows that a small program has.
  void set_small_size(int columns) { small_size_ = columns; }

  /// The outcome is `solved`, `infeasible` or `unbounded`; the last means that there is a feasible point.
  /// A MIP's solution is that of the LP with its integers rounded and fixed. Throws SolverError if no way works.
  Solution solve(const Program& program, Request request = {});

  /// For a stand-in of the caller's program, whose partial bound must not be taken for that program's.
  template <class Solve>
  static Solution aside(const Solve& solve) {
    try {
      return solve();
    } catch (const Stopped&) {
      throw Stopped();
    }
  }

  /// For a program that has an optimum by construction: any other outcome is the back end's fault.
  Solution optimum(const Program& program, const Request& request = {});

 private:
  struct Attempt {
    Solution solution;
    /// False if the solution leans on the integrality tolerance.
    bool sound = false;
  };

  static Solution verdict(const std::vector<Attempt>& attempts);
  Solution run(const Program& program, const Request& request, Settings settings);
  Solution call_backend(const Program& program, const Request& request, Settings settings);
  Attempt attempt(const Program& program, const Request& request, const Settings& settings);

  std::shared_ptr<Backend> backend_;
  /// What the back end last threw, for the message if it keeps failing.
  std::string complaint_;
  int threads_;
  int small_size_ = 400;
  std::function<double()> seconds_left_;
};

}  // namespace seawall
