#include "methods/branch_and_price/pricing.hpp"

#include <utility>

#include "form/classify.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

// The cost as a function of u, or else of all the rest.
Linear cost_in(const Form& form, const Point& point, bool of_u) {
  const auto is_open = [&](int column) { return (form.stage[column] == Stage::uncertain) == of_u; };
  Linear cost = form.cost.linear.constant;
  const auto add = [&](int column, double coefficient) {
    if (!is_open(column)) cost.constant += coefficient * point[column];
    if (is_open(column) && coefficient != 0) cost.terms.push_back({.column = column, .coefficient = coefficient});
  };
  for (const Term& term : form.cost.linear.terms) add(term.column, term.coefficient);
  for (const auto& [left, right, coefficient] : form.cost.products) {
    add(is_open(left) ? left : right, coefficient * point[is_open(left) ? right : left]);
  }
  cost.compact();
  return cost;
}

}  // namespace

Pricing::Pricing(const Form& form, Solver& solver)
    : form_(&form),
      solver_(&solver),
      integers_(form.integers(form.x)),
      deterministic_(form, {&form.x, &form.y}, {&form.first_stage, &form.recourse}),
      oracle_(deterministic_.program, solver),
      rows_of_(form.box.size()) {
  for (const auto* rows : {&form.first_stage, &form.recourse}) {
    for (const Row& row : *rows) {
      for (const Term& term : row.body.linear.terms) rows_of_[term.column].push_back(&row);
    }
  }
}

std::shared_ptr<const Column> Pricing::column_at(Point point) const {
  Linear cost = cost_in(*form_, point, true);
  return std::make_shared<const Column>(Column{.point = std::move(point), .cost = std::move(cost)});
}

Columns Pricing::restrict_to(const Box& box) {
  for (const int column : integers_) {
    for (const Term& term : deterministic_.binding[column].terms) oracle_.program.columns[term.column] = box[column];
  }
  Columns columns;
  for (const std::shared_ptr<const Column>& known : pool_) {
    std::vector<int> moved = integers_;
    std::erase_if(moved, [&](int x) { return known->point[x] >= box[x].lower && known->point[x] <= box[x].upper; });
    if (moved.empty()) {
      columns.push_back(known);
      continue;
    }
    Point point = known->point;
    for (const int x : moved) point[x] = std::clamp(point[x], box[x].lower, box[x].upper);
    const auto holds = [&](const Row* row) { return meets(point, *row); };
    if (std::ranges::all_of(moved, [&](int x) { return std::ranges::all_of(rows_of_[x], holds); })) {
      columns.push_back(column_at(std::move(point)));
    }
  }
  solver_->charge(2e-9 * static_cast<double>(pool_.size() * form_->size()));
  return columns;
}

double Pricing::price(const Point& scenario, const Request& request, Columns& columns) {
  oracle_.program.minimize(compose(cost_in(*form_, scenario, false), deterministic_.binding));
  const Solution best = oracle_.solve(request);
  if (best.outcome == Outcome::unbounded) throw NoCheapestColumn();
  if (best.objective < request.cutoff) {
    Point point = values_of(deterministic_.binding, best.values);
    for (const int column : integers_) point[column] = std::round(point[column]);
    remember(columns.emplace_back(column_at(std::move(point))));
  }
  return best.bound;
}

std::vector<Point> Pricing::known() const {
  std::vector<Point> points;
  for (const std::shared_ptr<const Column>& column : pool_) points.push_back(column->point);
  return points;
}

void Pricing::remember(const std::shared_ptr<const Column>& column) {
  std::erase(pool_, column);
  pool_.push_front(column);
  pool_.resize(std::min(pool_.size(), tuning::branch_and_price::most_columns));
}

}  // namespace seawall
