#include "multistage/policy_run.hpp"

#include <fmt/format.h>

#include "form/propagate.hpp"
#include "form/scale.hpp"
#include "model/digits.hpp"
#include "model/model_parts.hpp"
#include "model/periods.hpp"
#include "multistage/inner_approximation.hpp"

namespace seawall {
namespace {

[[noreturn]] void refuse_misfit(const std::string& why) {
  throw InputError(
      fmt::format("the policy does not fit the model, since {}; give the model that it was found for", why));
}

// Within its bounds, whole if it must be, and without the last digits where those are the rounding of such a size.
double settled(double value, Domain domain, double size) {
  value = std::clamp(domain.integer ? std::round(value) : value, domain.lower, domain.upper);
  const double shorter = std::abs(value) <= rounding_of_sums * size ? 0 : with_digits(11, value);
  return std::abs(shorter - value) <= rounding_of_sums * size ? shorter : value;
}

class RuleRun final : public PolicyRun {
 public:
  RuleRun(const ModelData& model, const Policy& policy) : model_(&model) {
    const std::vector<int> periods = periods_of(model);
    std::set<int> ruled;
    for (const auto& [name, intercept, gains] : policy.rules) {
      const int column = *ruled.insert(column_in_policy(name, model)).first;
      const Linear rule = sum_of(gains, model) + intercept;
      for (const Term& term : rule.terms) {
        if (model.stage(term.column) != Stage::uncertain || periods[term.column] > periods[column])
          refuse_misfit(fmt::format("{} would follow {}, which it cannot see", name, model.name(term.column)));
        causes.insert(term.column);
      }
      rules_[periods[column]].push_back({.column = column, .value = rule});
    }
    for (int column = 0; const Variable& variable : model.variables) {
      if (ruled.contains(column++) != (variable.stage() == Stage::recourse))
        refuse_misfit(variable.name() + " is recourse in only one of them");
    }
  }

  bool respond(int period, Point& point) override {
    for (const auto& [column, rule] : rules_[period]) {
      double size = std::max(1.0, std::abs(rule.constant));
      for (const Term& term : rule.terms) size = std::max(size, std::abs(term.coefficient * point[term.column]));
      point[column] = settled(rule.at(point), model_->variables[column].domain(), size);
    }
    return true;
  }

 private:
  const ModelData* model_;
  std::map<int, std::vector<Definition>> rules_;
};

class TreeRun final : public PolicyRun {
 public:
  TreeRun(const ModelData& model, const ScenarioTable& tree)
      : model_(&model), tree_(&tree), periods_(periods_of(model)) {
    for (const std::string& name : tree.names) {
      columns_.push_back(column_in_policy(name, model));
      if (model.stage(columns_.back()) == Stage::uncertain) causes.insert(columns_.back());
    }
    if (std::ranges::any_of(tree.rows, [&](const Point& row) { return row.size() != columns_.size(); }))
      refuse_misfit("a row of its tree is not complete");
    if (std::cmp_not_equal(columns_.size() - causes.size(),
                           std::ranges::count(model.variables, Stage::recourse, &Variable::stage)))
      refuse_misfit("they have other recourse variables");
    sizes_.assign(columns_.size(), std::numeric_limits<double>::min());
    for (const Point& row : tree.rows) {
      for (std::size_t k = 0; k < row.size(); ++k) sizes_[k] = std::max(sizes_[k], std::abs(row[k]));
    }
  }

  bool respond(int period, Point& point) override {
    // The nearest, since a history may have been rounded.
    const auto distance = [&](const Point& row) {
      double most = 0;
      for (std::size_t k = 0; k < columns_.size(); ++k) {
        const int column = columns_[k];
        if (model_->stage(column) == Stage::uncertain && periods_[column] <= period)
          most = std::max(most, std::abs(row[k] - point[column]) / sizes_[k]);
      }
      return most;
    };
    const auto row = std::ranges::min_element(tree_->rows, {}, distance);
    if (distance(*row) > tolerance::margin) return false;
    for (std::size_t k = 0; const int column : columns_) {
      const double value = (*row)[k++];
      if (model_->stage(column) == Stage::recourse && periods_[column] == period) point[column] = value;
    }
    return true;
  }

 private:
  const ModelData* model_;
  const ScenarioTable* tree_;
  std::vector<int> periods_;
  /// For each column of the tree: the model's, and its largest value.
  std::vector<int> columns_;
  Point sizes_;
};

class CostToGoRun final : public PolicyRun {
 public:
  CostToGoRun(const ModelData& model, const Policy& policy, Solver& solver)
      : model_(&model), stages_(scaled_form(model, policy.first_stage, solver), model) {
    for (int place = 0; Period& period : stages_.periods) {
      const auto stored = std::ranges::find(policy.cost_to_go, period.number, &CostToGo::period);
      const bool is_last = place + 1 == stages_.count();
      if ((stored == policy.cost_to_go.end()) != is_last) refuse_misfit("they have other periods");
      if (!is_last) period.cost = (1 / stages_.form.cost_unit) * stages_.in_form(sum_of(stored->prices, model));
      add_period(place++, is_last ? CostToGo{} : *stored, solver);
    }
  }

  bool respond(int period, Point& point) override {
    const Form& form = stages_.form;
    InnerApproximation& hull = hulls_.at(period);
    Point known(point.size());
    for (std::size_t column = 0; column < point.size(); ++column)
      known[column] = (point[column] - form.origin[column]) / form.unit[column];
    const Solution best = hull.solve_near_hull(known);
    if (!best.solved()) return false;
    hull.lp.respond(best, known);
    for (const int column : std::ranges::find(stages_.periods, period, &Period::number)->y) {
      if (model_->stage(column) != Stage::recourse) continue;
      const double value = form.origin[column] + form.unit[column] * known[column];
      point[column] = settled(value, model_->variables[column].domain(), std::max(1.0, form.unit[column]));
    }
    return true;
  }

 private:
  // With no bound or big-M that rests on the set, since a history may lie outside it.
  static Form scaled_form(const ModelData& model, const Values& decision, const Solver& solver) {
    Form form = standard_form(model);
    for (const int column : form.x)
      form.box[column] = {.lower = decision.at(model.name(column)), .upper = decision.at(model.name(column))};
    form.first_stage.clear();
    form.balls.clear();
    propagate_without_slivers(form.box, form.set, form.u);
    scale(form, solver);
    return form;
  }

  void add_period(int place, const CostToGo& stored, Solver& solver) {
    if (stored.costs.size() != stored.points.size()) refuse_misfit("its costs are not complete");
    std::vector<Linear> sums;
    std::vector<Point> points = stored.points;
    for (const Values& state : stored.states) {
      Linear sum = stages_.in_form(sum_of(state, *model_));
      if (sum.terms.empty() || stages_.latest(sum) > place) refuse_misfit("a state lies in the future");
      double unit = 0;
      for (const Term& term : sum.terms) {
        unit = std::max(unit, std::abs(term.coefficient));
        if (model_->stage(term.column) == Stage::uncertain) causes.insert(term.column);
      }
      for (Point& point : points) point[sums.size()] = (point[sums.size()] - sum.constant) / unit;
      sum.constant = 0;
      sums.push_back((1 / unit) * sum);
    }
    InnerApproximation& hull =
        hulls_.try_emplace(stages_.periods[place].number, stages_, place, sums, solver).first->second;
    for (std::size_t k = 0; k < points.size(); ++k)
      hull.add(points[k], (stored.costs[k] - stored.costs.front()) / stages_.form.cost_unit);
  }

  const ModelData* model_;
  MultistageForm stages_;
  /// By the model's numbers of the periods.
  std::map<int, InnerApproximation> hulls_;
};

}  // namespace

std::unique_ptr<PolicyRun> PolicyRun::of(const ModelData& model, const Policy& policy, Solver& solver) {
  if (policy.is_affine()) return std::make_unique<RuleRun>(model, policy);
  if (policy.cost_to_go.empty()) return std::make_unique<TreeRun>(model, policy.tree);
  return std::make_unique<CostToGoRun>(model, policy, solver);
}

}  // namespace seawall
