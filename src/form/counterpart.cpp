#include "form/counterpart.hpp"

#include "mip/gadgets.hpp"
#include "mip/multipliers.hpp"
#include "mip/tolerances.hpp"

namespace seawall {
namespace {

// Such a row only limits deviations.
bool is_budget(const UncertaintySet& set, const Linear& own) {
  return std::ranges::all_of(own.terms, [&](const Term& term) { return set.nominal(term.column).has_value(); });
}

}  // namespace

Counterpart::Counterpart(const UncertaintySet& set, const Bilinear& body) : certain_(body.linear) {
  const Form& form = set.form();
  const auto is_u = [&](int column) { return form.stage[column] == Stage::uncertain; };
  std::erase_if(certain_.terms, [&](const Term& term) { return is_u(term.column); });
  std::map<int, Linear> slopes;
  body.differentiate([&](int column, const Linear& slope) {
    if (is_u(column)) slopes[column] += slope;
  });
  std::vector<int> harmful;
  for (const auto& [column, slope] : slopes) {
    if (set.is_harmless(column, range(slope, form.box))) {
      certain_.add(slope, set.nominal(column).value_or(0));
    } else {
      harmful.push_back(column);
    }
  }
  Projection projection = set.onto(harmful);
  is_exact_ = has_exact_relaxation(form, projection);
  for (const int column : projection.u) {
    const Domain& domain = form.box[column];
    const double start = set.nominal(column).value_or(std::isfinite(domain.lower) ? domain.lower : domain.upper);
    Deviation& deviation = deviations_[column] = {.slope = slopes[column], .width = range(domain).width()};
    deviation.is_axis = set.needs_no_bounds(column) && set.rest(column);
    if (std::isfinite(start) && !set.needs_no_bounds(column))
      std::tie(deviation.start, deviation.direction) = std::pair(start, start == domain.lower ? 1 : -1);
  }
  for (const Row& row : projection.rows) add_row(set, row);
  balls_ = std::move(projection.balls);
  is_linear_ = is_linear_ && (!depends_ || bound_multipliers(set));
  if (is_linear_ && balls_.empty()) find_budget(set);
}

void Counterpart::add_row(const UncertaintySet& set, const Row& row) {
  const Form& form = set.form();
  SetRow parts{.side = row.body.linear.constant, .own = {}, .multiplier = row.equation ? free_domain : Domain{}};
  for (const Term& term : row.body.linear.terms) {
    (form.stage[term.column] == Stage::uncertain ? parts.own : parts.side).terms.push_back(term);
  }
  const auto is_unfit = [&](int column) { return !form.box[column].integer || !range(form.box[column]).finite(); };
  depends_ = depends_ || form.holds(row.body, Stage::first_stage);
  is_linear_ = is_linear_ && row.body.products.empty() && !Bilinear(parts.side).holds(is_unfit);
  // A bound that the row implies needs no multiplier of its own.
  const double room = is_budget(set, parts.own) ? range(row.body, form.box).upper : infinity;
  for (const auto& [column, coefficient] : parts.own.terms) {
    if (room <= std::abs(coefficient) * range(form.box[column]).width()) deviations_[column].width = infinity;
  }
  rows_.push_back(std::move(parts));
}

// A budget's multiplier need only outweigh the harm of each deviation that it limits.
bool Counterpart::bound_multipliers(const UncertaintySet& set) {
  const Box& box = set.form().box;
  const auto is_plain = [&](const SetRow& row) { return row.side.terms.empty() || is_budget(set, row.own); };
  std::vector<double> bounds(rows_.size());
  if (std::ranges::all_of(rows_, is_plain)) {
    for (std::size_t k = 0; k < rows_.size(); ++k) {
      for (const auto& [column, coefficient] : rows_[k].own.terms) {
        const Deviation& deviation = deviations_[column];
        const double harm = -range(deviation.direction * deviation.slope, box).lower;
        bounds[k] = std::max(bounds[k], harm / std::abs(coefficient));
      }
    }
  } else {
    std::vector<Linear> matrix;
    for (const SetRow& row : rows_) matrix.push_back(row.own);
    std::vector<double> steepest(box.size());
    for (const auto& [column, deviation] : deviations_) steepest[column] = range(deviation.slope, box).magnitude();
    if (!std::ranges::all_of(steepest, [](double slope) { return std::isfinite(slope); })) return false;
    const std::optional<std::vector<double>> found = multiplier_bounds(matrix, steepest);
    if (!found) return false;
    bounds = *found;
  }
  for (std::size_t k = 0; k < rows_.size(); ++k) {
    if (rows_[k].side.terms.empty()) continue;
    if (std::isinf(bounds[k])) return false;
    rows_[k].multiplier = {.lower = std::max(rows_[k].multiplier.lower, -bounds[k]), .upper = bounds[k]};
  }
  return true;
}

Counterpart::Dual Counterpart::dualise(Program& program, const Binding& binding, Cones* cones,
                                       bool needs_scenario) const {
  Dual dual{.objective = compose(certain_, binding), .scenario = {}};
  std::map<int, Linear> reduced;
  for (const auto& [column, deviation] : deviations_) reduced[column] = compose(deviation.slope, binding);
  Linear of_budget;
  for (const SetRow& row : rows_) {
    const bool is_budget = budget_ && &row == &rows_[*budget_];
    const Linear multiplier = program.add_variable(is_budget && !is_narrowed_ ? Domain{} : row.multiplier);
    if (is_budget) of_budget = multiplier;
    dual.objective.add(multiplier * compose(row.side, binding), -1);
    for (const auto& [column, coefficient] : row.own.terms) reduced[column].add(multiplier, -coefficient);
  }
  const auto is_spared = [&](int column) { return !needs_scenario && deviations_.at(column).is_axis; };
  const auto weigh = [&](const Linear& body, Domain domain) {
    const bool is_known = body.terms.size() == 1 && is_spared(body.terms.front().column);
    Linear multiplier = is_known ? (1 / body.terms.front().coefficient) * reduced[body.terms.front().column]
                                 : program.add_variable(domain);
    dual.objective.linear.add(multiplier, -body.constant);
    for (const auto& [column, coefficient] : body.terms) reduced[column].add(multiplier, -coefficient);
    return multiplier;
  };
  for (const Ball& ball : balls_) {
    std::vector<Linear> entries;
    for (const Bilinear& axis : ball.axes) entries.push_back(weigh(axis.linear, free_domain));
    cones->add(program, entries, weigh(ball.radius.linear, Domain{}));
  }
  for (const auto& [column, deviation] : deviations_) {
    if (is_spared(column)) continue;
    const double direction = deviation.direction;
    const double width = deviation.width;
    dual.objective.linear.add(reduced[column], deviation.start);
    const Linear gain = direction * reduced[column];
    const Interval reach = program.range(gain);
    Linear value = deviation.start;
    if (direction == 0) {
      value = Linear::of(program.require(reduced[column] == 0));
    } else if (reach.upper <= 0 && width < infinity) {
      dual.objective.linear.add(gain, width);
      value += direction * width;
    } else if (reach.lower < 0) {
      const Linear loss = width < infinity ? program.add_variable(Domain{}) : 0;
      if (width < infinity) dual.objective.linear.add(loss, -width);
      value.add(Linear::of(program.require(gain + loss >= 0)), direction);
      if (is_narrowed_) add_tight_rows(program, deviation, compose(deviation.slope, binding), gain + loss, of_budget);
    }
    dual.scenario.push_back({.column = column, .value = std::move(value)});
  }
  dual.objective.compact();
  return dual;
}

Linear Counterpart::add_least(Program& program, const Binding& binding, Cones* cones) const {
  return at_most(program, dualise(program, binding, cones, false).objective);
}

void add_member_of_set(Program& program, const UncertaintySet& set, Binding binding) {
  const Form& form = set.form();
  for (const int column : form.u) {
    const std::optional<double> nominal = set.nominal(column);
    binding[column] = nominal ? *nominal : program.add_variable(form.box[column]);
  }
  for (const Row& row : form.set) {
    const Linear body = embed(program, row.body, binding);
    if (row.equation || program.range(body).lower < 0) program.require({.body = body, .equation = row.equation});
  }
}

}  // namespace seawall
