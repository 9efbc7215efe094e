#include "tasks/expectation.hpp"

#include <fmt/format.h>

#include "model/digits.hpp"
#include "model/distribution.hpp"
#include "model/model_parts.hpp"
#include "model/results.hpp"
#include "tasks/given.hpp"
#include "tasks/solve.hpp"
#include "tasks/transformed.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

constexpr const char* on_the_expectation =
    "the guarantee is on the expectation under each distribution; a listed scenario may do worse";

Values joined(Values values, const Values& more) {
  for (const auto& [name, value] : more) values.set(name, value);
  return values;
}

double value_at(const Linear& sum, const ModelData& model, const Values& values) {
  double value = sum.constant;
  for (const auto& [column, coefficient] : sum.terms) value += coefficient * values.at(model.name(column));
  return value;
}

// For a result whose bounds have moved, and now rest on these assumptions too.
void settle(Result& result, const std::vector<std::string>& assumptions) {
  add_new(result.assumptions, assumptions);
  if (result.objective && result.bound) result.gap = gap_between(*result.objective, *result.bound);
}

class ExpectationTask {
 public:
  ExpectationTask(const Expectation& expectation, const ModelData& variant, const Options& options)
      : expectation_(&expectation),
        variant_(&variant),
        steps_(options),
        model_(true_model(expectation, variant)),
        gap_(options.gap) {}

  Result solve(const Values& given) {
    const Values initial = given.empty() ? given : start_from(given);
    Options options = steps_.main_step();
    options.initial = initial;
    Result result = seawall::solve(*variant_, options);
    result.status = steps_.true_reason(result.status);
    if (!given.empty() && initial.empty())
      result.notes.emplace_back("the initial decision was left out, since no guarantee was found for it");
    const auto back = [this](Result& found, const Transform::Evaluate& evaluate) { complete(found, evaluate); };
    bring_back({.variant = *variant_, .fit = Fit::exact, .back = back, .is_thorough = true}, model_, steps_, result);
    return finished(std::move(result));
  }

  Result evaluate(const Values& given) {
    Result result = evaluate_within(steps_, given);
    confirm(model_, result);
    return finished(std::move(result));
  }

 private:
  Result finished(Result result) const {
    if (result.objective) result.notes.emplace(result.notes.begin(), on_the_expectation);
    result.distribution = distribution_in(result);
    result.seconds = steps_.seconds();
    return result;
  }

  [[nodiscard]] Distribution distribution_in(const Result& result) const {
    const auto& [source, table, ambiguity] = *expectation_;
    Distribution found{.tail = ambiguity.tail};
    if (!result.worst_found) return found;
    found.points = table;
    const double decided = ObjectiveParts(source).decided.at(point_from(source, {&result.first_stage}));
    for (std::size_t k = 0; k < table.rows.size(); ++k) {
      const double weight = probability_in(result.worst_case, table.labels[k], ambiguity.nominal[k]);
      found.weights.push_back(weight > tolerance::rounding / 1000 ? with_digits(12, weight) : 0);
      found.objectives.push_back(with_digits(12, decided + result.recourse.at(cost_name(table.labels[k]))));
    }
    return found;
  }

  // The variant's first stage, with no price. Empty if the decision has no guarantee.
  Values start_from(const Values& given) {
    Steps trial(steps_.side_step(tuning::distribution::share_of_initial));
    const Result tried = evaluate_within(trial, given);
    // A request to stop may have come since the last sign of life.
    steps_.main_step().progress({.activity = "trying the initial decision", .bound = {}, .objective = {}});
    if (!tried.objective) return {};
    Values zeros;
    for (const Variable& variable : variant_->variables) zeros.set(variable.name(), 0);
    return own_values(*variant_, joined(joined(zeros, tried.first_stage), tried.recourse), Stage::first_stage);
  }

  Result evaluate_within(Steps& steps, const Values& given) {
    // The costs and the price follow from the decision.
    const ModelData& source = expectation_->model;
    const Values in_variant = own_values(*variant_, given, Stage::first_stage);
    Values decision;
    for (const auto& [name, value] : given) {
      if (source.knows(name) || !in_variant.contains(name)) decision.set(name, value);
    }
    Point unused(source.variables.size());
    read_stage(source, decision, Stage::first_stage, unused);
    decision = own_values(model_, decision, Stage::first_stage);
    if (const double radius = value_at(expectation_->ambiguity.radius, model_, decision); radius < -1e-9) {
      model_.refuse(0, fmt::format("with this decision the radius is {:g}; give one that makes it 0 or more", radius));
    }
    return worst_case(decision, {}, [&](const ModelData& part, const Values& values) {
      Options options = steps.side_step();
      options.prove = true;  // No part has an adversary to search for.
      Result found = seawall::evaluate(part, values, options);
      if (!steps.may_go_on()) found.status = steps.stop_reason();
      return found;
    });
  }

  // Responds to each scenario by itself, and then finds the worst probabilities. Known responses stay if they are
  // better, since a MIP is solved only to the gap.
  Result worst_case(const Values& decision, const Values& known, const Transform::Evaluate& evaluate) {
    const std::vector<std::string>& labels = expectation_->scenarios.labels;
    Values costs;
    Values responses;
    Result shared;
    double slack = 0;
    for (std::size_t k = 0; k < labels.size(); ++k) {
      steps_.describe(fmt::format("scenario {} of {}", k + 1, labels.size()));
      ExtensiveForm one(*expectation_, k, 1);
      one.model.set_objective({.name = "objective", .body = one.fixed.add(one.costs[0], 1)}, model_.maximizes);
      Result found = evaluate(one.model, decision);
      if (found.status != Status::optimal) {
        found.notes.push_back("the evaluation ended at scenario " + labels[k]);
        return {.status = found.status,
                .algorithm = name_of(Question::worst_case),
                .assumptions = found.assumptions,
                .notes = found.notes,
                .first_stage = decision};
      }
      const std::string name = cost_name(labels[k]);
      const double cost = value_at(one.costs[0], one.model, joined(found.first_stage, found.recourse));
      const bool keeps = known.contains(name) && sign_ * (cost - known.at(name)) > 1e-9 * std::max(1.0, std::abs(cost));
      costs.set(name, keeps ? known.at(name) : cost);
      for (const auto& [copy, value] : found.recourse) responses.set(copy, keeps ? known.at(copy) : value);
      slack = std::max(slack, std::abs(found.objective.value() - found.bound.value()));
      settle(shared, found.assumptions);
      shared.first_stage = std::move(found.first_stage);
    }
    steps_.describe("finding the worst probabilities");
    Result result = evaluate(only_probabilities(), joined(joined(shared.first_stage, costs), responses));
    result.first_stage = shared.first_stage;
    result.recourse = joined(costs, responses);
    if (result.candidate)
      in_true_terms(result.candidate->first_stage, result.candidate->worst_case, result.candidate->recourse);
    if (result.bound) *result.bound -= sign_ * slack;
    settle(result, shared.assumptions);
    return result;
  }

  // The set and the objective. All else is given, and nothing limits it.
  [[nodiscard]] ModelData only_probabilities() const {
    const auto role_of = [](const Variable& variable) {
      return variable.stage() == Stage::uncertain ? Role{.stage = Stage::uncertain, .domain = variable.domain()}
                                                  : Role{.stage = Stage::first_stage, .domain = {.lower = -infinity}};
    };
    ModelData part = recast(model_, role_of, std::not_fn(is_planners));
    for (ModelRow& row : part.rows) row.owner = Owner::adversary;
    return part;
  }

  void in_true_terms(Values& decision, Values& scenario, Values& response) const {
    response = own_values(model_, joined(decision, response), Stage::recourse);
    decision = own_values(model_, decision, Stage::first_stage);
    const Linear& radius = expectation_->ambiguity.radius;
    if (!radius.terms.empty() && !decision.empty())
      keep_within(std::max(0.0, value_at(radius, model_, decision)), scenario);
  }

  // The way back. A scenario with no weight in the variant's worst case may have been given any response.
  void complete(Result& result, const Transform::Evaluate& evaluate) {
    in_true_terms(result.first_stage, result.worst_case, result.recourse);
    if (auto& other = result.candidate) in_true_terms(other->first_stage, other->worst_case, other->recourse);
    if (!result.objective) return;
    const Result best = worst_case(result.first_stage, result.recourse, evaluate);
    if (!best.objective) {
      result.notes.emplace_back("the responses to scenarios of probability 0 may not be the best");
      return;
    }
    // It is a guarantee too. One that is worse than the variant's, and not within the gap, is left for the audit.
    const double bound = result.bound.value_or(-sign_ * infinity);
    const double objective = sign_ * std::max(sign_ * *best.objective, sign_ * bound);
    if (sign_ * objective < sign_ * *result.objective || gap_between(objective, bound) <= gap_)
      result.objective = objective;
    std::tie(result.worst_case, result.recourse) = std::tie(best.worst_case, best.recourse);
    settle(result, best.assumptions);
  }

  const Expectation* expectation_;
  const ModelData* variant_;
  Steps steps_;
  ModelData model_;
  double gap_;
  double sign_ = model_.maximizes ? -1 : 1;
};

class OverList final : public WorstExpectation {
 public:
  OverList(Expectation expectation, ModelData variant, std::vector<std::string> labels)
      : expectation_(std::move(expectation)), variant_(std::move(variant)), labels_(std::move(labels)) {}

  [[nodiscard]] Result solve(const Options& options) const override {
    return in_own_terms(solve_expectation(expectation_, variant_, options));
  }
  [[nodiscard]] Result evaluate(const Values& decision, const Options& options) const override {
    return in_own_terms(evaluate_expectation(expectation_, variant_, decision, options));
  }
  [[nodiscard]] const ModelData& variant() const override { return variant_; }
  [[nodiscard]] Values mean() const override { return mean_of(expectation_.scenarios, expectation_.ambiguity.nominal); }

  [[nodiscard]] std::string in_words() const override {
    const auto& [nominal, radius, norm, tail] = expectation_.ambiguity;
    return fmt::format("the probabilities of {} samples move by at most {} in the {}", nominal.size(),
                       radius.terms.empty() ? fmt::format("{:g}", radius.constant) : "a radius that is decided",
                       norm == 1 ? "1-norm" : "largest norm");
  }

 private:
  [[nodiscard]] Result in_own_terms(Result result) const {
    result.worst_case = result.recourse = {};
    if (result.candidate) result.candidate->worst_case = result.candidate->recourse = {};
    result.defeats.clear();
    std::erase(result.notes, on_the_expectation);
    result.notes.insert(result.notes.begin(), expectation_.model.warnings.begin(), expectation_.model.warnings.end());
    ScenarioTable& points = result.distribution.value().points;
    if (!points.rows.empty()) points.labels = labels_;
    return result;
  }

  Expectation expectation_;
  ModelData variant_;
  std::vector<std::string> labels_;
};

}  // namespace

std::shared_ptr<const WorstExpectation> over_list(Expectation expectation, ModelData variant,
                                                  std::vector<std::string> labels) {
  return std::make_shared<OverList>(std::move(expectation), std::move(variant), std::move(labels));
}

Result solve_expectation(const Expectation& expectation, const ModelData& variant, const Options& options) {
  return ExpectationTask(expectation, variant, options).solve(options.initial);
}

Result evaluate_expectation(const Expectation& expectation, const ModelData& variant, const Values& decision,
                            const Options& options) {
  return ExpectationTask(expectation, variant, options).evaluate(decision);
}

}  // namespace seawall
