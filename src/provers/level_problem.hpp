// The adversary's exact MIP asks about a level: is there a scenario in which no response costs at most t?
//
// The row `cost <= t` joins the recourse, one slack relaxes all rows, and the least slack is maximised over the set.
// The duals of that LP sum to 1, so they need no guessed bound. With an infinite level this is SP1, and IMP_f of ISF;
// with a finite one SP2, and IMP_o of ISO.
#pragma once

#include <optional>
#include <vector>

#include "form/form.hpp"
#include "mip/solver.hpp"

namespace seawall {

/// The responses that the MIP must defeat.
class Responses {
 public:
  /// For a form with x fixed.
  explicit Responses(const Form& at_x);

  /// Returns false if the MIP already knows all that this response can do.
  bool add(const Point& response);

  /// The y that a listed response fixes: the integers, or all of y when only costs are uncertain.
  [[nodiscard]] const std::vector<int>& fixed() const { return fixed_; }
  [[nodiscard]] const std::vector<Point>& listed() const { return listed_; }
  /// Finite bounds on the free y, well around every response so far. Where they are tighter than the model's they
  /// can only overstate the worst case.
  [[nodiscard]] const Box& box() const { return box_; }

 private:
  const Form* form_;
  std::vector<int> fixed_;
  std::vector<int> free_;
  std::vector<Point> listed_;
  Box box_;
};

struct LevelAnswer {
  /// In no scenario do the responses miss their rows, or the level, by more.
  double slack_bound;
  /// Where they miss by most. Empty if the solver only showed that they miss nowhere.
  Point scenario;
  /// Whether the budget ran out first. Then the scenario is only the best so far.
  bool stopped = false;
};

class LevelProblem {
 public:
  LevelProblem(const Form& at_x, const Responses& responses, double level);

  /// Of the root node alone, which no budget can stop.
  [[nodiscard]] double least_effort() const;
  LevelAnswer solve(Solver& solver, double budget) const;

 private:
  Linear slack_by_kkt(const Form& reduced, const Box& box);
  Bilinear slack_by_duality(const Form& reduced);
  std::optional<Linear> maximum_over_set(const Form& at_x, const Bilinear& slack);

  Program program_;
  Binding binding_;
};

}  // namespace seawall
