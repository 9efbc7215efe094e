#include "form/conic_rows.hpp"

#include <utility>

#include "form/lifting.hpp"
#include "form/propagate.hpp"
#include "form/typical_values.hpp"
#include "form/variants.hpp"
#include "mip/tolerances.hpp"
#include "model/model_parts.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

double length_of_axes(const Cone& cone, const Point& point) {
  double sum = 0;
  for (const Linear& axis : cone.axes) sum += std::pow(axis.at(point), 2);
  return std::sqrt(sum);
}

double typical_size(const Bilinear& body, const Point& logarithms) {
  double size = std::abs(body.linear.constant);
  for (const auto& [column, factor] : body.linear.terms) size += std::abs(factor) * std::exp2(logarithms[column]);
  for (const auto& [left, right, factor] : body.products)
    size += std::abs(factor) * std::exp2(logarithms[left] + logarithms[right]);
  return size;
}

// A constant limit on the squares needs no rotation. If it is negative, so is the radius, by just as much.
Cone simplified(Cone cone) {
  if (!cone.first.is_constant() || !cone.second.terms.empty()) return cone;
  const double room = cone.first.linear.constant;
  cone.first = cone.second = room > 0 ? std::sqrt(room) : room;
  cone.is_rotated = false;
  return cone;
}

}  // namespace

ConicRows::ConicRows(const ModelData& model, const Solver& solver) : model_(&model) {
  for (std::size_t source = 0; source < model.rows.size(); ++source) {
    const ModelRow& row = model.rows[source];
    if (!is_conic(model, row)) continue;
    rows_.push_back({.cone = simplified(QuadraticRow(model, row).cone()),
                     .source = source,
                     .stage = is_of_scenario(model, row) ? Stage::recourse : Stage::first_stage});
  }
  if (rows_.empty()) return;
  Form form = standard_form(model);
  form.box = implied_box(form);
  const Point typical = typical_values(form, solver);
  for (const Entry& row : rows_) {
    const double ratio = typical_size(row.cone.first, typical) / typical_size(row.cone.second, typical);
    balances.push_back(row.cone.is_rotated ? std::sqrt(ratio) : 1);
  }
}

bool ConicRows::admit(const Point& decision) const {
  return std::ranges::all_of(rows_, [&](const Entry& row) {
    const double first = row.cone.first.at(decision);
    const double second = row.cone.second.at(decision);
    return row.stage != Stage::first_stage ||
           (first >= 0 && second >= 0 &&
            length_of_axes(row.cone, decision) <= (1 + tolerance::rounding) * std::sqrt(first * second));
  });
}

ModelData ConicRows::in_polyhedra(ModelData variant, Fit fit, int folds, bool is_decided) const {
  if (rows_.empty()) return variant;
  std::vector<ModelRow> all = std::exchange(variant.rows, {});
  for (std::size_t source = 0, next = 0; source < all.size(); ++source) {
    const bool is_cone = next < rows_.size() && rows_[next].source == source;
    if (is_cone) ++next;
    if (!is_cone) variant.rows.push_back(std::move(all[source]));
  }
  Box box;
  for (std::size_t k = 0; k < rows_.size(); ++k) {
    const auto& [cone, source, stage] = rows_[k];
    if (is_decided && stage == Stage::first_stage) continue;
    const Lifting lifting{.variant = &variant,
                          .source = &model_->rows[source],
                          .stage = stage,
                          .largest = infinity,
                          .is_inside = fit == Fit::restriction,
                          .folds = folds};
    Linear first = cone.first.linear;
    if (!cone.first.products.empty()) {
      first = lifting.at_least({});
      lifting.require(Bilinear(cone.first).add(first, -1));
    }
    // |a|^2 <= r s is |(2a, r - s)| <= r + s.
    const Linear r = (0.5 / balances[k]) * first;
    const Linear s = (0.5 * balances[k]) * cone.second;
    std::vector<Linear> axes = cone.axes;
    if (cone.is_rotated) axes.emplace_back(r - s).compact();
    while (box.size() < variant.variables.size()) box.push_back(variant.variables[box.size()].domain());
    lifting.add(axes, r + s, box);
  }
  return variant;
}

bool ConicRows::rebalance(const Point& point) {
  namespace limits = tuning::cones;
  bool has_changed = false;
  for (std::size_t k = 0; k < rows_.size(); ++k) {
    const Cone& cone = rows_[k].cone;
    const double length = length_of_axes(cone, point);
    const double r = std::max(cone.first.at(point), 0.0) / balances[k];
    const double s = std::max(cone.second.at(point), 0.0) * balances[k];
    // Deep inside the cone the polyhedron does not matter, and on its axis there is no ratio to learn.
    const bool matters = std::hypot(2 * length, r - s) > limits::near_surface * (r + s);
    if (!cone.is_rotated || !matters || !(length > tolerance::solver * (r + s))) continue;
    // Outside the cone one factor may be 0. On its surface the two agree.
    const double change = length * length < r * s ? std::sqrt(r / s) : (r + length) / (s + length);
    if (change < limits::tolerated_imbalance && change > 1 / limits::tolerated_imbalance) continue;
    balances[k] *= std::clamp(change, 1 / limits::longest_step, limits::longest_step);
    has_changed = true;
  }
  return has_changed;
}

}  // namespace seawall
