// A second master for an LP recourse. It holds no copy of that: a scenario gives it rows in x, from the recourse's
// duals.
#pragma once

#include <deque>
#include <memory>

#include "search/recourse.hpp"

namespace seawall {

class Benders {
 public:
  /// What a call of `next` looks for, and for how long.
  struct Wanted {
    /// Decisions that cost less.
    double cutoff = infinity;
    /// No decision is known to cost less.
    double floor = -infinity;
    /// What a decision may cost beyond the master's estimate.
    double accuracy = 0;
    /// Of the solver's effort.
    double end = infinity;
  };

  explicit Benders(const Form& form) : u_(form.u) {}
  Benders(const Benders&) = delete;
  Benders& operator=(const Benders&) = delete;
  virtual ~Benders() = default;

  /// Only its u count. One that is known only moves to the front.
  void add_scenario(const Point& point) {
    std::erase_if(scenarios_, [&](const Point& known) { return agree(known, point, u_); });
    scenarios_.push_front(point);
  }
  /// For a recourse that is a relaxation: the decision truly costs at least this.
  virtual void add_cost(const Point& /*decision*/, double /*least*/) {}
  /// A new decision that no scenario so far refutes, with the worst of them. Empty if there is none, or no effort left.
  virtual Point next(const Wanted& wanted) = 0;
  /// No decision costs less.
  [[nodiscard]] virtual double bound() const = 0;

 protected:
  /// The one that last cut a decision off comes first.
  std::deque<Point>& scenarios() { return scenarios_; }

 private:
  std::vector<int> u_;
  std::deque<Point> scenarios_;
};

/// Each is null unless it suits the form.
std::unique_ptr<Benders> make_benders_tree(const Form& form, Solver& solver);
std::unique_ptr<Benders> make_branch_and_cut(const Form& form, Solver& solver);

}  // namespace seawall
