#include "form/uncertainty_set.hpp"

#include <map>
#include <set>
#include <utility>

#include "form/ellipsoid.hpp"
#include "mip/tolerances.hpp"
#include "mip/unimodular.hpp"

namespace seawall {
namespace {

bool is_implied(const Row& row, const Box& box) {
  return !row.equation && range(row.body, box).lower >= -tolerance::rounding / 1000;
}

// The size of the coefficients of u, if that is one number and all terms move in whole steps of it.
std::optional<double> step_of(const Form& form, const Row& row) {
  const std::vector<Term>& terms = row.body.linear.terms;
  const auto is_u = [&](const Term& term) { return form.stage[term.column] == Stage::uncertain; };
  const auto first = std::ranges::find_if(terms, is_u);
  if (first == terms.end() || !row.body.products.empty()) return std::nullopt;
  const double step = std::abs(first->coefficient);
  const auto fits = [&](const Term& term) {
    const double steps = std::abs(term.coefficient) / step;
    return form.box[term.column].integer && std::abs(steps - (is_u(term) ? 1 : std::round(steps))) <= 1e-12 * steps;
  };
  return std::ranges::all_of(terms, fits) ? std::optional(step) : std::nullopt;
}

// Among integers, a budget of 2.5 is one of 2.
void round_side(const Form& form, Row& row) {
  const std::optional<double> step = step_of(form, row);
  double& side = row.body.linear.constant;
  if (step && !row.equation) side = *step * std::floor(side / *step + tolerance::rounding);
}

}  // namespace

UncertaintySet::UncertaintySet(const Form& form)
    : form_(&form),
      nominal_(form.box.size()),
      entries_(form.box.size()),
      at_nominal_(form.set.size()),
      places_(form.box.size()),
      needs_no_bounds_(form.box.size()) {
  std::vector<bool> held_up(form.box.size());
  std::vector<bool> held_down(form.box.size());
  for (int number = 0; std::cmp_less(number, form.set.size()); ++number) {
    const Row& row = form.set[number];
    if (is_implied(row, form.box)) continue;
    at_nominal_[number] = row.body;
    row.body.differentiate([&](int column, const Linear& slope) {
      const bool both_ways = row.equation || !slope.terms.empty();
      if (both_ways || slope.constant > 0) held_up[column] = true;
      if (both_ways || slope.constant < 0) held_down[column] = true;
      entries_[column].push_back({.row = number, .coefficient = slope.constant});
    });
  }
  add_balls();
  for (const int column : form.u) {
    if (!places_[column].empty()) continue;
    const Domain& domain = form.box[column];
    if (!held_down[column] && std::isfinite(domain.upper)) nominal_[column] = domain.upper;
    if (!held_up[column] && std::isfinite(domain.lower)) nominal_[column] = domain.lower;
  }
  for (Bilinear& body : at_nominal_) {
    for (const Term& term : body.linear.terms) {
      body.linear.constant += term.coefficient * nominal_[term.column].value_or(0);
    }
    std::erase_if(body.linear.terms, [&](const Term& term) { return nominal_[term.column].has_value(); });
  }
}

void UncertaintySet::add_balls() {
  const Form& form = *form_;
  std::vector<int> uses(form.box.size());
  for (int number = 0; const Ball& ball : form.balls) {
    ball.each_column([&](int column) {
      ++uses[column];
      if (places_[column].empty() || places_[column].back().ball != number) places_[column].push_back({.ball = number});
    });
    ++number;
  }
  for (const Ball& ball : form.balls) {
    std::vector<int>& restless = restless_.emplace_back();
    const std::optional<Ellipsoid> ellipsoid = Ellipsoid::of(ball);
    const std::vector<Interval> extents = ellipsoid ? ellipsoid->extents() : std::vector<Interval>();
    for (int axis = 0; std::cmp_less(axis, ball.axes.size()); ++axis) {
      bool rests = false;
      if (ellipsoid) {
        const int column = ball.pivots[axis];
        const Interval extent = extents[axis];
        const Domain& domain = form.box[column];
        const double slack = tolerance::rounding * extent.width();
        if (domain.lower <= extent.lower + slack && domain.upper >= extent.upper - slack)
          needs_no_bounds_[column] = true;
        const double centre = (extent.lower + extent.upper) / 2;
        rests = ball.axes[axis].linear.terms.size() == 1 && uses[column] == 1 && entries_[column].empty() &&
                centre >= domain.lower && centre <= domain.upper;
        if (rests) places_[column].front().axis = axis;
      }
      if (!rests) restless.push_back(axis);
    }
  }
}

std::optional<double> UncertaintySet::rest(int column) const {
  if (places_[column].empty()) return std::nullopt;
  const auto [ball, axis] = places_[column].front();
  if (!axis) return std::nullopt;
  const Linear& body = form_->balls[ball].axes[*axis].linear;
  return -body.constant / body.terms.front().coefficient;
}

Ball UncertaintySet::part_of_ball(int number, const std::vector<int>& axes) const {
  const Ball& whole = form_->balls[number];
  Ball part{.radius = whole.radius, .source = whole.source};
  for (const int axis : axes) {
    part.axes.push_back(whole.axes[axis]);
    if (std::cmp_less(axis, whole.pivots.size())) part.pivots.push_back(whole.pivots[axis]);
  }
  return part;
}

bool UncertaintySet::is_harmless(int column, Interval slopes) const {
  if (!nominal_[column]) return false;
  return nominal_[column] == form_->box[column].lower ? slopes.lower >= 0 : slopes.upper <= 0;
}

Projection UncertaintySet::onto(std::vector<int> columns) const {
  std::set<int> seen(columns.begin(), columns.end());
  std::map<int, Bilinear> bodies;
  std::map<int, std::vector<int>> axes;
  columns.assign(seen.begin(), seen.end());
  while (!columns.empty()) {
    const int column = columns.back();
    columns.pop_back();
    for (const auto& [number, axis] : places_[column]) {
      const auto [entry, is_new] = axes.try_emplace(number, restless_[number]);
      if (is_new) {
        part_of_ball(number, entry->second).each_column([&](int other) {
          if (seen.insert(other).second) columns.push_back(other);
        });
      }
      if (axis) entry->second.push_back(*axis);
    }
    for (const auto& [number, coefficient] : entries_[column]) {
      const auto [entry, is_new] = bodies.try_emplace(number, at_nominal_[number]);
      if (is_new) {
        entry->second.differentiate([&](int other, const Linear&) {
          if (form_->stage[other] == Stage::uncertain && seen.insert(other).second) columns.push_back(other);
        });
      }
      if (const auto value = nominal_[column]) entry->second.linear.add(Linear::of(column) - *value, coefficient);
    }
  }
  Projection projection{.u = {seen.begin(), seen.end()}};
  for (auto& [number, body] : bodies) {
    projection.touched.push_back(number);
    body.compact();
    const Row& whole = form_->set[number];
    Row row{.body = std::move(body), .equation = whole.equation, .source = whole.source, .unit = whole.unit};
    round_side(*form_, row);
    if (!is_implied(row, form_->box)) projection.rows.push_back(std::move(row));
  }
  for (const auto& [number, wanted] : axes) {
    projection.touched.push_back(static_cast<int>(form_->set.size()) + number);
    projection.balls.push_back(part_of_ball(number, wanted));
  }
  return projection;
}

bool has_exact_relaxation(const Form& form, const Projection& projection) {
  const auto is_integer_u = [&](int column) {
    return form.stage[column] == Stage::uncertain && form.box[column].integer;
  };
  std::vector<Linear> matrix;
  for (const Row& row : projection.rows) {
    if (!row.body.holds(is_integer_u)) continue;
    const std::optional<double> step = step_of(form, row);
    if (!step || std::abs(std::remainder(row.body.linear.constant / *step, 1)) > tolerance::rounding) return false;
    Linear& signs = matrix.emplace_back();
    for (const auto& [column, coefficient] : row.body.linear.terms) {
      if (is_integer_u(column)) signs.add(Linear::of(column), coefficient > 0 ? 1 : -1);
    }
  }
  return is_recognisably_unimodular(matrix);
}

}  // namespace seawall
