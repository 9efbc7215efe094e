#include "tasks/expectation_on_support.hpp"

#include <fmt/format.h>

#include <utility>

#include "form/balls.hpp"
#include "model/digits.hpp"
#include "model/distribution.hpp"
#include "model/model_parts.hpp"
#include "model/results.hpp"
#include "tasks/centres.hpp"
#include "tasks/given.hpp"
#include "tasks/retries.hpp"
#include "tasks/scenarios.hpp"
#include "tasks/solve.hpp"
#include "tasks/worst_distribution.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

Box checked_box(const AmbiguityOnSupport& ambiguity) {
  Solver solver;
  const Box box = box_of_support(ambiguity, solver);
  demand_provable(ambiguity, box);
  demand_centres_in_support(ambiguity, box, solver);
  return box;
}

class OnSupport final : public WorstExpectation {
 public:
  OnSupport(ModelData stated, AmbiguityOnSupport ambiguity)
      : stated_(std::move(stated)),
        ambiguity_(std::move(ambiguity)),
        lagrangian_(ambiguity_, checked_box(ambiguity_)) {}

  [[nodiscard]] Result solve(const Options& options) const override {
    Steps steps(options);
    Values initial;
    if (!options.initial.empty() && admission(stated_, options.initial, options).status == Status::optimal) {
      steps.describe("trying the initial decision");
      Options trial = steps.side_step(tuning::distribution::share_of_initial);
      const Result tried = seawall::solve(with_decision(options.initial), trial, {.explains = false});
      if (const std::optional<Candidate> best = as_candidate(tried, tried.objective)) initial = best->first_stage;
    }
    Result result = answer(variant(), initial, nullptr, steps);
    if (!options.initial.empty() && initial.empty())
      result.notes.emplace_back("the initial decision was left out, since no guarantee was found for it");
    return result;
  }

  [[nodiscard]] Result evaluate(const Values& decision, const Options& options) const override {
    Options own = step_options(options);
    own.progress = options.progress;
    Steps steps(own);
    const Result admitted = admission(stated_, decision, options);
    Result result = admitted.status == Status::infeasible
                        ? admitted
                        : answer(with_decision(admitted.first_stage), {}, &admitted.first_stage, steps);
    if (!result.distribution) result.distribution = {.tail = ambiguity_.tail};
    result.algorithm = name_of(Question::worst_case);
    result.first_stage = admitted.first_stage;
    result.candidate.reset();
    return result;
  }

  [[nodiscard]] const ModelData& variant() const override { return lagrangian_.variant(); }
  [[nodiscard]] Values mean() const override { return mean_of(ambiguity_.centres, ambiguity_.weights); }

  [[nodiscard]] std::string in_words() const override {
    if (!ambiguity_.is_wasserstein()) return "a known mean, with limits on the mean absolute deviations";
    return fmt::format("a Wasserstein ball of radius {:g} in the {} around {} samples", ambiguity_.radius,
                       ambiguity_.norm == infinity ? "largest norm" : fmt::format("{}-norm", ambiguity_.norm),
                       ambiguity_.weights.size());
  }

 private:
  // Only the multipliers are left to choose. The decision has been held against its own rows, with more leeway.
  [[nodiscard]] ModelData with_decision(const Values& given) const {
    ModelData held = variant();
    Point decision(stated_.variables.size());
    read_stage(stated_, given, Stage::first_stage, decision);
    for (std::size_t column = 0; const Variable& x : stated_.variables) {
      if (x.stage() == Stage::first_stage)
        held.set_domain(held.column_by_name.at(x.name()), held_at(x, decision[column]));
      ++column;
    }
    const auto is_open = [&](int column) { return !stated_.knows(held.name(column)); };
    const auto is_own = [&](const ModelRow& row) {
      const auto is_same = [&](const ModelRow& own) { return own.name == row.name && !is_of_scenario(stated_, own); };
      return is_planners(row) && !row.body.holds(is_open) && std::ranges::any_of(stated_.rows, is_same);
    };
    std::erase_if(held.rows, is_own);
    return held;
  }

  Result answer(const ModelData& solved, const Values& initial, const Values* decision, Steps& steps) const {
    Options options = steps.main_step();
    options.initial = initial;
    options.split.clear();
    options.mappings.clear();
    std::vector<Values> scenarios;
    Engine engine{.explains = false};
    // The scenarios of a polytope around a ball may lie outside it.
    if (!has_balls(solved)) engine.take_scenario = [&](Values scenario) { scenarios.push_back(std::move(scenario)); };
    Result result = seawall::solve(solved, options, std::move(engine));
    result.status = steps.true_reason(result.status);
    result.notes.insert(result.notes.begin(), stated_.warnings.begin(), stated_.warnings.end());
    result.distribution = {.tail = ambiguity_.tail};
    result.worst_found.reset();
    if (!result.worst_case.empty()) scenarios.push_back(result.worst_case);
    if (result.objective) add_distribution(scenarios, options.gap, steps, result);

    result.first_stage = own_values(stated_, result.first_stage);
    result.worst_case = result.recourse = {};
    if (auto& other = result.candidate) {
      other->first_stage = own_values(stated_, other->first_stage);
      other->worst_case = other->recourse = {};
    }
    if (result.status == Status::infeasible) say_why_infeasible(decision, steps, result);
    result.seconds = std::max(result.seconds, steps.seconds());
    return result;
  }

  void add_distribution(const std::vector<Values>& scenarios, double gap, Steps& steps, Result& result) const {
    namespace limits = tuning::distribution;
    steps.describe("finding the worst distribution");
    Options options = steps.closing_step();
    options.time_limit = std::min(options.time_limit.value_or(infinity),
                                  limits::least_seconds + limits::share_of_solve * steps.seconds());
    Steps closing(options);
    const double guarantee = result.objective.value();
    const Distribution& found = result.distribution.emplace(
        WorstDistribution(ambiguity_, lagrangian_, result.first_stage, guarantee, closing).find(scenarios, gap));
    if (found.weights.empty()) {
      result.notes.emplace_back("the search for the worst distribution ended before it had one; both bounds hold");
      return;
    }
    result.worst_found = with_digits(12, tail_mean(found.objectives, found.weights, found.tail, stated_.maximizes));
    const double size = std::max(1.0, std::abs(guarantee));
    const double excess = (stated_.maximizes ? -1 : 1) * (*result.worst_found - guarantee);
    if (lagrangian_.has_endless_moves())
      result.notes.emplace_back("the support has no end, so the worst distribution may only be approached");
    if (excess < -tuning::distribution::clear_shortfall * std::max(gap, tolerance::margin) * size)
      result.notes.emplace_back("the distribution shown is the worst that was found, and falls short of the guarantee");
    // Each point's response is the best only to within the gap.
    if (excess <= std::max(gap, 10 * tolerance::margin) * size) return;
    withdraw(result, fmt::format("a distribution of the ambiguity set does {:g} worse than the guarantee", excess));
    if (result.status == Status::optimal) result.status = Status::stalled;
  }

  // Each point of the support needs a recourse, so the robust model shows why in the user's terms.
  void say_why_infeasible(const Values* decision, Steps& steps, Result& result) const {
    result.notes = stated_.warnings;
    if (lagrangian_.has_endless_moves()) {
      result.notes.emplace_back(
          "the worst expectation is infinite: the support has no end, and some point of it has no "
          "recourse, or the ambiguity set lets the cost grow without limit");
      return;
    }
    result.notes.emplace_back(
        "every point of the support needs a feasible recourse, however far it lies from the data");
    ModelData robust = stated_;
    robust.objective.body = {};
    const Options options = steps.closing_step();
    const Result why =
        decision != nullptr ? seawall::evaluate(robust, *decision, options) : seawall::solve(robust, options);
    if (why.status != Status::infeasible) return;
    add_new(result.notes, why.notes);
    std::tie(result.worst_case, result.defeats) = std::tie(why.worst_case, why.defeats);
  }

  ModelData stated_;
  AmbiguityOnSupport ambiguity_;
  Lagrangian lagrangian_;
};

}  // namespace

std::shared_ptr<const WorstExpectation> on_support(const ModelData& stated, AmbiguityOnSupport ambiguity) {
  return std::make_shared<OnSupport>(stated, std::move(ambiguity));
}

}  // namespace seawall
