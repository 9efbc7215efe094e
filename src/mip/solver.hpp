// Solves programs with a back end that it does not trust, and within the time that is left.
#pragma once

#include <exception>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "mip/backend.hpp"
#include "mip/thread_pool.hpp"
#include "tuning/parameters.hpp"
#include "tuning/statistics.hpp"
#include "tuning/techniques.hpp"

namespace seawall {

/// Thrown out of a solve once time is up or the user says stop.
struct Stopped : std::exception {
  [[nodiscard]] const char* what() const noexcept override { return "the solve was stopped"; }
};

/// An integer that is whole only to within the tolerance, and its value.
struct Leaning {
  int column;
  double value;
};

class Solver {
 public:
  /// `seconds_left` is asked often. Once it is not positive, solves throw Stopped.
  explicit Solver(
      std::shared_ptr<Backend> backend = make_highs(), int threads = 1,
      std::function<double()> seconds_left = [] { return infinity; });

  [[nodiscard]] bool uses(Technique technique) const { return std::ranges::count(without, technique.name) == 0; }
  [[nodiscard]] double seconds_left() const { return seconds_left_(); }
  [[nodiscard]] bool is_out_of_time() const { return seconds_left_() <= reserved_ + clock_skew; }
  /// For long work that solves nothing. Throws Stopped once the time is up.
  void stop_if_due() const {
    if (seconds_left_() <= 0) throw Stopped();
  }
  /// Whether solving the program exactly, and twice, costs next to nothing.
  [[nodiscard]] bool is_small(const Program& program) const;
  /// The same for a number of rows and columns.
  [[nodiscard]] bool is_small(std::size_t size) const { return std::cmp_less_equal(size, parameters.small_size); }

  /// Whether every decisive answer takes a second opinion, and not only those that are cheap to confirm.
  void confirm_all(bool wanted) { confirms_all_ = wanted; }

  /// Of all work so far. See effort.hpp.
  [[nodiscard]] double effort() const { return effort_; }
  /// For work that solves nothing.
  void charge(double effort) { effort_ += effort; }
  /// Every budget counts as spent while no more than this many seconds are left.
  void reserve(double seconds) { reserved_ = seconds; }
  [[nodiscard]] bool only_reserve_is_left() const { return reserved_ > 0 && is_out_of_time(); }

  /// The outcome is `solved`, `infeasible` or `unbounded`; the last means that there is a feasible point.
  /// A MIP's solution is that of the LP with its integers rounded and fixed. Throws SolverError if no way works.
  Solution solve(const Program& program, const Request& request = {});

  /// The same, but once the budget of effort or the time is spent, the outcome is `stopped`, with what is known by
  /// then.
  Solution solve_within(double budget, const Program& program, const Request& request = {});

  /// For a program that has an optimum by construction: any other outcome is the back end's fault.
  Solution optimum(const Program& program, const Request& request = {});

  // Every step of a solve has a solver at hand, so it carries these too.
  Parameters parameters;
  std::vector<std::string> without;
  std::shared_ptr<Statistics> statistics = std::make_shared<Statistics>();

 private:
  friend class KeptLp;
  friend class Team;

  /// The back end's clock may run this many seconds ahead of ours.
  static constexpr double clock_skew = 0.05;

  struct Attempt {
    /// Whether its bound is credible, given the objective that some point has reached.
    [[nodiscard]] bool stands_beside(double reached) const;

    Solution solution;
    /// False if the solution leans on the integrality tolerance.
    bool sound = false;
    /// The integer that it then leans on most, if any.
    std::optional<Leaning> leaning{};
  };

  /// For another thread. Empty if the back end has none.
  [[nodiscard]] std::optional<Solver> twin(std::function<double()> seconds_left) const;
  static Solution verdict(const std::vector<Attempt>& attempts);
  Solution dispatch(const Program& program, const Request& request, std::optional<double> budget);
  Solution with_lower_big_ms(const Program& program, const Request& request, std::optional<double> budget);
  Solution consult(const Program& program, Request request, std::optional<double> budget);
  Attempt attempt(const Program& program, const Request& request, const Settings& settings, bool budgeted);
  Attempt branch(const Program& program, const Request& request, const Settings& settings, bool budgeted,
                 int& nodes_left);
  Solution run(const Program& program, const Request& request, Settings settings, bool budgeted = false);
  Solution call_without_huge_bounds(const Program& program, const Request& request, Settings settings);
  Solution call(Backend& backend, const Program& program, const Request& request, Settings settings);

  std::shared_ptr<Backend> backend_;
  /// What the back end last threw, for the message if it keeps failing.
  std::string complaint_;
  int threads_;
  std::shared_ptr<ThreadPool> pool_ = std::make_shared<ThreadPool>();
  bool confirms_all_ = false;
  double effort_ = 0;
  double reserved_ = 0;
  std::function<double()> seconds_left_;
};

}  // namespace seawall
