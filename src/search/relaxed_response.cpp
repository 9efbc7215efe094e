#include "search/relaxed_response.hpp"

#include "form/classify.hpp"

namespace seawall {
namespace {

// With x and u fixed, no product needs an integer factor.
Form with_continuous_recourse(Form form) {
  for (const int column : form.y) form.box[column].integer = false;
  return form;
}

}  // namespace

RelaxedResponse::RelaxedResponse(const Form& form, Solver& solver)
    : relaxed_(with_continuous_recourse(form)),
      lp_(relaxed_, Slack::none, Stage::first_stage, solver),
      integers_(form.integers(form.y)),
      rows_of_(recourse_rows_of(form)) {}

// Each integer goes the way in which its rows are missed least.
std::optional<RelaxedResponse::Rounded> RelaxedResponse::at(const Point& point) {
  const Solution best = lp_.solve_at(point);
  if (!best.solved()) return std::nullopt;
  Point rounded = lp_.with_response(point, best);
  for (const int column : integers_) {
    const auto miss_at = [&](double value) {
      rounded[column] = value;
      double miss = 0;
      for (const int row : rows_of_[column]) miss += std::max(0.0, relaxed_.recourse[row].violation(rounded));
      return miss;
    };
    const double down = std::floor(rounded[column] + tolerance::solver);
    const double up = std::ceil(rounded[column] - tolerance::solver);
    rounded[column] = down == up || miss_at(down) <= miss_at(up) ? down : up;
  }
  return Rounded{.point = std::move(rounded), .least_cost = best.objective};
}

}  // namespace seawall
