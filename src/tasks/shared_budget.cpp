#include "tasks/shared_budget.hpp"

#include "engine/context.hpp"
#include "model/model_parts.hpp"
#include "model/results.hpp"
#include "tasks/transformed.hpp"
#include "transforms/tied_prices.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

bool set_has_member(const ModelData& model, const Options& options) {
  Form form = standard_form(model);
  remove_fixed(form);
  Solver solver(options.backend ? options.backend : make_highs());
  return solver.solve(Subproblem(form, {&form.u}, {&form.set}).program, {.decisive = true}).solved();
}

class SharedBudget {
 public:
  SharedBudget(const ModelData& model, TiedPrices tied, const Values* decision, const Options& options, Engine engine)
      : model_(&model),
        tied_(std::move(tied)),
        decision_(decision),
        options_(&options),
        engine_(std::move(engine)),
        steps_(options),
        sign_(model.maximizes ? -1 : 1) {
    result_.notes = model.warnings;
    if (!options.checkpoint.empty()) result_.notes.emplace_back("no checkpoint is kept for prices in a shared budget");
  }

  Result result() {
    using namespace tuning::shared_budget;
    const double allowed = engine_.relay.enough.effort;
    std::optional<Status> status;
    for (int steps = first_steps; !status; steps *= finer) {
      // The first round must give both bounds, and the others only narrow them.
      engine_.relay = {.enough = {.effort = steps == first_steps ? allowed : std::min(allowed, effort)}};
      status = round(steps);
      if (!status) status = last_round_;
      if (!status && steps >= most_steps) status = Status::approximate;
    }
    return finish(*status);
  }

 private:
  std::optional<Status> round(int steps) {
    if (options_->prove) {
      steps_.describe("proving a guarantee over a larger set");
      const Result outer = on(tied_.in_steps(steps, Fit::restriction), tuning::shared_budget::share_of_time);
      if (outer.status == Status::unbounded) return take_whole(outer);
      take_guarantee(outer);
    }
    if (ModelData smaller = tied_.in_steps(steps, Fit::relaxation); set_has_member(smaller, *options_)) {
      steps_.describe("proving a bound over a part of the set");
      const Result inner = on(smaller, 1);
      if (inner.status == Status::infeasible) return take_whole(inner);
      take_bound(inner);
      smaller_ = std::move(smaller);
    }
    result_.iterations.push_back({.bound = result_.bound, .objective = result_.objective, .seconds = steps_.seconds()});
    const int count = static_cast<int>(result_.iterations.size());
    steps_.main_step().progress({.iteration = count,
                                 .iteration_ended = true,
                                 .activity = {},
                                 .bound = result_.bound,
                                 .objective = result_.objective});
    if (result_.objective && result_.bound) result_.gap = gap_between(*result_.objective, *result_.bound);
    if (result_.gap.value_or(infinity) <= options_->gap) return Status::optimal;
    if (!steps_.may_go_on()) return steps_.stop_reason();
    if (!options_->prove) return Status::unproven;
    if (options_->iteration_limit && count >= *options_->iteration_limit) return Status::iteration_limit;
    return std::nullopt;
  }

  Result on(const ModelData& variant, double share) {
    Options options = steps_.side_step(share);
    options.gap *= tuning::shared_budget::share_of_gap;
    options.initial = result_.objective ? result_.first_stage : options_->initial;
    Result found =
        decision_ != nullptr ? evaluate(variant, *decision_, options, engine_) : solve(variant, options, engine_);
    if (found.status == Status::time_limit) last_round_ = Status::time_limit;
    if (found.status == Status::interrupted && !last_round_) last_round_ = Status::approximate;
    result_.algorithm = found.algorithm + (decision_ != nullptr ? "" : budget_in_steps);
    add_new(result_.assumptions, found.assumptions);
    return found;
  }

  void take_guarantee(const Result& outer) {
    if (!outer.objective || (result_.objective && sign_ * *outer.objective >= sign_ * *result_.objective)) return;
    result_.objective = outer.objective;
    result_.first_stage = outer.first_stage;
  }

  void take_bound(const Result& inner) {
    if (!inner.bound || (result_.bound && sign_ * *inner.bound < sign_ * *result_.bound)) return;
    result_.bound = inner.bound;
    if (decision_ != nullptr) show(inner);
    if (decision_ == nullptr) result_.candidate = as_far_as_it_holds(Fit::relaxation, inner).candidate;
  }

  Status take_whole(const Result& found) {
    result_ = {.algorithm = result_.algorithm, .notes = found.notes, .defeats = found.defeats};
    show(found);
    for (Defeat& defeat : result_.defeats) defeat.scenario = own_values(*model_, defeat.scenario);
    return found.status;
  }

  void show(const Result& found) {
    result_.first_stage = found.first_stage;
    result_.worst_case = own_values(*model_, found.worst_case);
    result_.recourse = found.recourse;
  }

  // The worst case of the larger set need not be in the model's own.
  void find_worst_case() {
    if (!smaller_) return;
    Options options = steps_.closing_step();
    options.prove = false;
    const Result found = evaluate(*smaller_, result_.first_stage, options);
    if (found.worst_found) show(found);
  }

  Result finish(Status status) {
    result_.status = status;
    if (result_.objective) result_.candidate.reset();
    if (result_.candidate) result_.candidate->worst_case = own_values(*model_, result_.candidate->worst_case);
    if (result_.objective && decision_ == nullptr) find_worst_case();
    if (status == Status::approximate) {
      result_.notes.emplace_back(
          "prices share a budget with other uncertain variables, so the bounds hold but need not meet; with a budget "
          "for each, or with whole deviations (for vary, a count), the model is solved exactly");
    }
    result_.seconds = steps_.seconds();
    confirm(*model_, result_);
    return std::move(result_);
  }

  const ModelData* model_;
  TiedPrices tied_;
  const Values* decision_;
  const Options* options_;
  Engine engine_;
  Steps steps_;
  double sign_;
  std::optional<ModelData> smaller_;
  /// Set once a solve has used up its time or its effort.
  std::optional<Status> last_round_;
  Result result_;
};

}  // namespace

std::optional<Result> with_budget_in_steps(const ModelData& model, const Values* decision, const Options& options,
                                           const Engine& engine) {
  std::optional<TiedPrices> tied = options.method == Method::textbook ? std::nullopt : TiedPrices::of(model);
  // The larger set of an empty one need not be empty.
  if (!tied || !set_has_member(model, options)) return std::nullopt;
  return SharedBudget(model, std::move(*tied), decision, options, engine).result();
}

}  // namespace seawall
