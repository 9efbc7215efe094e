#include "tasks/worst_distribution.hpp"

#include <numeric>
#include <span>
#include <utility>

#include "engine/context.hpp"
#include "form/balls.hpp"
#include "model/digits.hpp"
#include "model/model_parts.hpp"
#include "seawall/error.hpp"
#include "tasks/responder.hpp"
#include "tasks/solve.hpp"
#include "tuning/constants.hpp"

namespace seawall {

WorstDistribution::WorstDistribution(const AmbiguityOnSupport& ambiguity, const Lagrangian& lagrangian, Values solved,
                                     double guarantee, Steps& steps)
    : ambiguity_(&ambiguity),
      lagrangian_(&lagrangian),
      bounded_(lagrangian.without_endless_moves()),
      solved_(std::move(solved)),
      steps_(&steps),
      sign_(ambiguity.model.maximizes ? -1 : 1),
      unit_(std::max(1.0, std::abs(guarantee))),
      decided_(ambiguity.objective().decided.at(point_from(ambiguity.model, {&solved_}))),
      target_(sign_ * (guarantee - decided_) / unit_) {}

Distribution WorstDistribution::find(const std::vector<Values>& scenarios, double gap) {
  const ModelData& model = ambiguity_->model;
  Context context(model, steps_->side_step());
  std::vector<std::vector<Point>> points;
  // A centre that gives only part of a scenario is no point.
  const NameSet given(ambiguity_->centres.names.begin(), ambiguity_->centres.names.end());
  const auto is_given = [&](const std::string& name) { return given.contains(name); };
  if (ambiguity_->is_wasserstein() && std::ranges::all_of(observed_names(model), is_given)) {
    for (std::vector<Point>& centres = points.emplace_back(); const Point& row : ambiguity_->centres.rows) {
      Point& point = centres.emplace_back(model.variables.size());
      for (std::size_t k = 0; k < row.size(); ++k) point[ambiguity_->column(k)] = row[k];
    }
  }
  for (const Values& scenario : scenarios) points.push_back(lagrangian_->points_in(scenario));
  try {
    add(points, context.solver);
    improve(gap, context.solver);
  } catch (const Stopped&) {      // NOLINT(bugprone-empty-catch): the bounds stand without it
  } catch (const SolverError&) {  // NOLINT(bugprone-empty-catch)
  } catch (const InputError&) {   // NOLINT(bugprone-empty-catch)
  }
  return best_so_far();
}

void WorstDistribution::improve(double gap, Solver& solver) {
  namespace limits = tuning::distribution;
  const double slight = limits::least_gain * std::max(gap, tolerance::feasibility);
  double reach = limits::first_reach;
  bool proves = false;
  for (int round = 0; round < limits::most_rounds; ++round) {
    if (Weighing all = weigh(infinity, solver); !all.weights.empty()) best_ = std::move(all);
    if (best_.value >= target_ - gap) return;
    const Weighing trial = weigh(reach, solver);
    const std::optional<double> gain = price(trial, proves, solver);
    if (!gain) return;
    if (*gain > slight) continue;
    if (trial.value > best_.value + slight && reach < tolerance::huge) {
      reach *= limits::growth;
    } else if (std::exchange(proves, true)) {
      return;
    } else {
      reach = limits::first_reach;
    }
  }
}

void WorstDistribution::add(const std::vector<std::vector<Point>>& scenarios, Solver& solver) {
  const ModelData& model = ambiguity_->model;
  ScenarioTable table{.names = observed_names(model)};
  std::vector<Atom> found;
  for (const std::vector<Point>& points : scenarios) {
    for (std::size_t centre = 0; centre < points.size(); ++centre) {
      Point point = points[centre];
      for (double& value : point) value = with_digits(13, value);
      if (!seen_.emplace(centre, point).second) continue;
      for (Point& row = table.rows.emplace_back(); const std::string& name : table.names)
        row.push_back(point[model.column_by_name.at(name)]);
      found.push_back({.centre = centre, .point = point, .move = lagrangian_->move_of(centre, point), .objective = 0});
    }
  }
  if (found.empty()) return;
  Responder responder(without_set(model, table.names), own_values(model, solved_), table, solver, *steps_);
  for (std::size_t k = 0; k < found.size(); ++k) {
    const Result response = responder.respond(table.rows[k]);
    if (response.objective) atoms_.emplace_back(std::move(found[k])).objective = *response.objective;
  }
}

// The point of the heaviest centre goes so far out that little of the worst expectation is lost.
std::vector<Point> WorstDistribution::far_along(const Point& ray, std::vector<Point> points) const {
  double size = ambiguity_->radius;
  for (const Point& centre : ambiguity_->centres.rows) {
    for (const double value : centre) size = std::max(size, std::abs(value));
  }
  for (const double deviation : ambiguity_->deviations) size = std::max(size, deviation < infinity ? deviation : 1);
  Point& point = points[std::ranges::max_element(ambiguity_->weights) - ambiguity_->weights.begin()];
  for (std::size_t column = 0; column < ray.size(); ++column)
    point[column] += tuning::distribution::farthest * size * ray[column];
  return points;
}

// The dual of the LP, whose multipliers may move by `reach` times their size. The weights are its duals.
WorstDistribution::Weighing WorstDistribution::weigh(double reach, Solver& solver) const {
  Program lp;
  Linear value;
  std::vector<Linear> multipliers;
  const auto add_multiplier = [&](int column, double unit, double limit) {
    const Variable& variable = lagrangian_->variant().variables[column];
    const double start = solved_.at(variable.name()) / unit;
    const double step = reach * (1 + std::abs(start));
    multipliers.push_back(unit * lp.add_variable(Domain{.lower = std::max(variable.domain().lower, start - step),
                                                        .upper = std::min(variable.domain().upper, start + step)}));
    value.add(multipliers.back(), limit / unit_);
  };
  for (std::size_t k = 0; const auto& [column, limit] : lagrangian_->limits()) {
    double longest = limit;
    for (const Atom& atom : atoms_) longest = std::max(longest, std::abs(atom.move[k]));
    add_multiplier(column, unit_ / (longest > 0 ? longest : 1), limit);
    ++k;
  }
  const std::optional<int> threshold = lagrangian_->threshold();
  if (threshold) add_multiplier(*threshold, unit_, 1);
  std::vector<Linear> gains;
  for (const double weight : ambiguity_->weights) value.add(gains.emplace_back(lp.add_variable(free_domain)), weight);
  for (const Atom& atom : atoms_) {
    Linear covered = gains[atom.centre];
    for (std::size_t k = 0; k < atom.move.size(); ++k) covered.add(multipliers[k], atom.move[k] / unit_);
    const Linear excess = sign_ * (atom.objective - decided_) - (threshold ? multipliers.back() : 0);
    lp.require(covered >= (1 / (unit_ * ambiguity_->tail)) * excess);
    if (threshold) lp.require(covered >= 0);
  }
  // Or the weights of many samples would be as small as the solver's tolerance.
  const auto count = static_cast<double>(gains.size());
  lp.minimize(count * value);
  Solution best = solver.solve(lp);
  if (!best.solved()) return {};
  // A price that is only rounding would be too small a coefficient for the adversary.
  for (double& found : best.values) found = std::abs(found) < tolerance::solver ? 0 : found;
  Weighing found{.value = best.objective / count,
                 .weights = Point(atoms_.size()),
                 .multipliers = values_of(multipliers, best.values),
                 .gains = values_of(gains, best.values)};
  for (std::size_t row = 0; row < lp.rows.size(); ++row)
    found.weights[threshold ? row / 2 : row] += best.duals[row] / count;
  return found;
}

double WorstDistribution::gain_of(const Atom& atom, const Point& multipliers) const {
  double cost = sign_ * (atom.objective - decided_);
  if (lagrangian_->threshold()) cost = std::max(0.0, cost - multipliers.back()) / ambiguity_->tail;
  return (cost - std::inner_product(atom.move.begin(), atom.move.end(), multipliers.begin(), 0.0)) / unit_;
}

std::optional<double> WorstDistribution::price(const Weighing& trial, bool proves, Solver& solver) {
  const ModelData& variant = lagrangian_->variant();
  // So that those of a mean and of its deviation cancel where they should.
  constexpr int digits_of_prices = 8;
  Values decision = solved_;
  // There are no multipliers while some centre has no point.
  for (std::size_t k = 0; k < trial.multipliers.size(); ++k) {
    const bool is_price = k < lagrangian_->limits().size();
    const Variable& variable =
        variant.variables[is_price ? lagrangian_->limits()[k].column : lagrangian_->threshold().value()];
    decision.set(variable.name(), std::clamp(with_digits(digits_of_prices, trial.multipliers[k]),
                                             variable.domain().lower, variable.domain().upper));
  }
  Options options = steps_->side_step();
  // Over a ball, only a proof ends with a scenario.
  options.prove = proves || has_balls(bounded_);
  options.gap *= tuning::distribution::gap_of_pricing;
  const Result worst = evaluate(bounded_, decision, options);
  if (worst.worst_case.empty() && std::ranges::count(variant.variables, Stage::uncertain, &Variable::stage) > 0)
    return std::nullopt;
  const std::size_t known = atoms_.size();
  std::vector<std::vector<Point>> points{lagrangian_->points_in(worst.worst_case)};
  if (lagrangian_->has_endless_moves()) {
    options.prove = proves || has_balls(variant);
    const Result steep = evaluate(variant, decision, options);
    if (steep.status == Status::infeasible)
      points.push_back(far_along(lagrangian_->ray_in(steep.worst_case), points.front()));
  }
  add(points, solver);
  if (trial.multipliers.empty()) return atoms_.size() > known ? std::optional(infinity) : std::nullopt;
  double gain = 0;
  for (const Atom& atom : std::span(atoms_).subspan(known))
    gain +=
        ambiguity_->weights[atom.centre] * std::max(0.0, gain_of(atom, trial.multipliers) - trial.gains[atom.centre]);
  return gain;
}

Distribution WorstDistribution::best_so_far() const {
  Distribution found{.tail = ambiguity_->tail};
  std::vector<std::size_t> order(best_.weights.size());
  std::iota(order.begin(), order.end(), 0);
  std::erase_if(order, [&](std::size_t k) { return best_.weights[k] < rounding_of_sums; });
  std::ranges::stable_sort(order, {}, [&](std::size_t k) { return atoms_[k].centre; });
  if (!order.empty()) found.points.names = ambiguity_->centres.names;
  for (const std::size_t k : order) {
    Point& row = found.points.rows.emplace_back();
    for (std::size_t place = 0; place < found.points.names.size(); ++place)
      row.push_back(atoms_[k].point[ambiguity_->column(place)]);
    if (!ambiguity_->centres.labels.empty())
      found.points.labels.push_back(ambiguity_->centres.labels[atoms_[k].centre]);
    found.weights.push_back(with_digits(12, best_.weights[k]));
    found.objectives.push_back(atoms_[k].objective);
  }
  return found;
}

}  // namespace seawall
