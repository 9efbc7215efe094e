#include "multistage/paths.hpp"

#include "form/balls.hpp"
#include "form/classify.hpp"
#include "form/presolve.hpp"
#include "mip/kept_lp.hpp"
#include "provers/vertices.hpp"
#include "tuning/constants.hpp"

namespace seawall {

Paths::Paths(const MultistageForm& stages, Solver& solver)
    : stages_(&stages), form_(&stages.form), solver_(&solver), set_(*form_, {&form_->u}, {&form_->set}) {
  for (const Ball& ball : form_->balls) {
    std::vector<Linear> axes;
    for (const Bilinear& axis : ball.axes) axes.push_back(embed(set_.program, axis, set_.binding));
    // Tangents leave a point slightly outside the ball that they touch.
    cones_.add(set_.program, axes, (1 - tolerance::margin) * embed(set_.program, ball.radius, set_.binding));
  }
}

Point Paths::farthest(const Point& direction, const Point& past, int period) {
  const auto is_past = [&](int column) { return !past.empty() && stages_->place[column] <= period; };
  Program program = set_.program;
  Linear goal;
  double steepest = 0;
  for (const int column : form_->u) {
    const Linear& own = set_.binding[column];
    if (own.terms.empty()) continue;
    if (is_past(column)) {
      program.columns[own.terms.front().column] = {.lower = past[column], .upper = past[column]};
    } else {
      goal.add(own, direction[column]);
      steepest = std::max(steepest, std::abs(direction[column]));
    }
  }
  program.maximize(steepest > 0 ? (1 / steepest) * goal : goal);
  const bool is_lp = cones_.empty() && program.is_lp();
  Solution best;
  try {
    best = is_lp ? KeptLp(std::move(program), *solver_).solve(true) : cones_.solve(program, *solver_);
  } catch (const SolverError&) {
    // A past on the edge of a ball leaves a single point, which tangents may fail to find.
    if (cones_.empty() || past.empty()) throw;
  }
  if (!best.solved()) return {};
  Point path = values_of(set_.binding, best.values);
  for (const int column : form_->u) {
    const auto [lower, upper, integer] = form_->box[column];
    const double value = integer ? std::round(path[column]) : path[column];
    path[column] = is_past(column) ? past[column] : std::clamp(value, lower, upper);
  }
  return contains(path) ? path : Point{};
}

bool Paths::contains(const Point& point) const {
  const auto is_inside = [&](const Ball& ball) { return distance_outside(ball, point) <= tolerance::rounding; };
  return is_in_box(*form_, form_->u, point) && is_in_set(*form_, point) && std::ranges::all_of(form_->balls, is_inside);
}

Point Paths::random_direction() {
  Point direction(form_->box.size());
  for (const int column : form_->u) {
    const double share = static_cast<double>(random()) / std::mt19937::max();
    direction[column] = (2 * share - 1) / std::max(tolerance::margin, range(form_->box[column]).width());
  }
  return direction;
}

const Point& Paths::centre() {
  if (!centre_.empty()) return centre_;
  Point sum(form_->box.size());
  double count = 0;
  for (int pair = 0; pair < tuning::multistage::pairs_for_centre; ++pair) {
    // Opposite directions make it exact for a symmetric set.
    Point direction = random_direction();
    for (int side = 0; side < 2; ++side) {
      for (double& slope : direction) slope = -slope;
      const Point member = farthest(direction);
      for (std::size_t column = 0; column < member.size(); ++column) sum[column] += member[column];
      count += member.empty() ? 0 : 1;
    }
  }
  for (const double total : sum) centre_.push_back(total / std::max(1.0, count));
  return centre_;
}

Point Paths::towards(const Point& point) {
  Point direction(centre().size());
  for (const int column : form_->u) {
    const double width = std::max(tolerance::margin, range(form_->box[column]).width());
    direction[column] = (point[column] - centre_[column]) / (width * width);
  }
  return direction;
}

Form Paths::part_of_set(const std::vector<int>& columns, std::vector<Row> rows, const Bilinear& cost) const {
  Form part;
  std::tie(part.box, part.stage, part.u, part.cost) = std::tie(form_->box, form_->stage, columns, cost);
  part.recourse = std::move(rows);
  const auto is_own = [&](int column) { return std::ranges::binary_search(columns, column); };
  std::ranges::copy_if(form_->set, std::back_inserter(part.set),
                       [&](const Row& row) { return row.body.holds(is_own); });
  eliminate_equations(part, Stage::uncertain);
  drop_slack_rows(part);
  return part;
}

std::vector<Point> Paths::vertices_of(const Form& part, const std::vector<int>& columns, std::size_t most) const {
  std::vector<Point> found;
  const bool are_all = list_vertices(part, static_cast<double>(most), *solver_, [&](Point vertex) {
    resolve(part, vertex);
    Point& values = found.emplace_back();
    for (const int column : columns) values.push_back(vertex[column]);
    return found.size() <= most;
  });
  return are_all ? found : std::vector<Point>();
}

std::vector<Point> Paths::vertices(const std::vector<int>& columns, std::vector<Row> rows, const Bilinear& cost,
                                   std::size_t most) const {
  return vertices_of(part_of_set(columns, std::move(rows), cost), columns, most);
}

std::vector<Point> Paths::all_members() const {
  if (!form_->balls.empty() || (form_->integers(form_->u).empty() && !form_->u.empty())) return {};
  const Form whole = part_of_set(form_->u, {}, {});
  const std::size_t most =
      std::min(tuning::multistage::most_scenarios, tuning::multistage::largest_tree / (1 + form_->size()));
  return whole.continuous(whole.u).empty() ? vertices_of(whole, form_->u, most) : std::vector<Point>();
}

}  // namespace seawall
