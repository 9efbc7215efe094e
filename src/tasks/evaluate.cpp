// The worst case of a given decision, and the best response to a given scenario.
#include <optional>

#include "engine/context.hpp"
#include "form/balls.hpp"
#include "form/classify.hpp"
#include "form/prepare.hpp"
#include "form/prices.hpp"
#include "form/reductions.hpp"
#include "form/relaxation.hpp"
#include "form/scale.hpp"
#include "form/switches.hpp"
#include "form/variants.hpp"
#include "methods/choice.hpp"
#include "model/model_parts.hpp"
#include "model/results.hpp"
#include "model/worst_expectation.hpp"
#include "provers/adversary.hpp"
#include "search/separation.hpp"
#include "seawall/error.hpp"
#include "tasks/given.hpp"
#include "tasks/multistage.hpp"
#include "tasks/out_of_memory.hpp"
#include "tasks/outer_inner.hpp"
#include "tasks/retries.hpp"
#include "tasks/scenarios.hpp"
#include "tasks/shared_budget.hpp"
#include "tasks/simulation.hpp"
#include "tasks/transformed.hpp"

namespace seawall {
namespace {

constexpr const char* endless_recourse = "the recourse improves the objective without end, in every scenario";

Options without_checkpoint(Options options) {
  options.checkpoint.clear();
  return options;
}

class Evaluation {
 public:
  Evaluation(const ModelData& model, const Options& options, const Engine& engine = {})
      : model_(&model),
        context_(model, without_checkpoint(options), engine.parameters, engine.statistics),
        given_(model.variables.size()) {
    context_.resume({.enough = {.effort = engine.relay.enough.effort}});
  }

  /// With no scenario, the worst one.
  Result result(const Values& decision, const Values* scenario) {
    read_stage(*model_, decision, Stage::first_stage, given_);
    if (scenario != nullptr) read_stage(*model_, *scenario, Stage::uncertain, given_);
    const bool responds = scenario != nullptr;
    return with_audit(context_, responds ? Stage::recourse : Stage::uncertain, [&] { return attempt(responds); });
  }

 private:
  Status attempt(bool responds) {
    board_.result.algorithm = name_of(responds ? Question::best_response : Question::worst_case);
    form_ = standard_form(*model_);
    board_.use_units(form_);
    board_.show(given_, Stage::first_stage);
    if (const auto broken = fault(*model_, form_.box, form_.x, form_.first_stage, given_)) {
      return infeasible("the decision is not admissible: " + *broken);
    }
    if (responds) take_scenario();
    if (is_curved_for_planner(*model_)) {
      const ModelData held = as_given(responds);
      if (has_quadratic_cost(*model_) || has_cones(held)) return between_linear_models(held, responds);
    }
    if (!responds && has_balls(*model_)) {
      const CurvedSet not_empty(*model_, solver_);
    }
    if (!responds) remove_redundant_switches(form_, solver_);
    if (!responds) relax_unimodular_recourse(form_);
    form_.first_stage.clear();
    form_.care = board_.care();
    form_.may_spare_bounds = true;
    return status();
  }

  // A scenario takes the place of the set. A row need only be convex once the decision is known.
  [[nodiscard]] ModelData as_given(bool responds) const {
    ModelData held = responds ? with_columns_of(*model_, form_) : *model_;
    if (responds) std::erase_if(held.rows, std::not_fn(is_planners));
    const auto needs_its_squares = [&](const ModelRow& row) {
      return is_conic(held, row) && multiplies_continuous_y(held, row.body);
    };
    if (!has_cones(held) || (!responds && std::ranges::any_of(held.rows, needs_its_squares))) return held;
    for (const int column : form_.x) held.set_domain(column, held_at(held.variables[column], given_[column]));
    return held;
  }

  Status between_linear_models(const ModelData& held, bool responds) {
    return OuterInner(held, context_).evaluate(given_, responds);
  }

  void take_scenario() {
    // The set as it is written, since a form has a ball only in effect.
    for (int source = 0; const ModelRow& row : model_->rows) {
      if (is_fixed_ball(*model_, row)) form_.set.insert(form_.set.begin(), sides_of(row, source).front());
      ++source;
    }
    if (const auto broken = fault(*model_, form_.box, form_.u, form_.set, given_)) {
      board_.result.notes.push_back(outside_the_set + (": " + *broken));
    }
    form_ = standard_form(*model_, &given_);
  }

  Status infeasible(const std::string& why) {
    board_.result.notes.push_back(why);
    return Status::infeasible;
  }

  Status status() {
    for (const int column : form_.x) form_.box[column].lower = form_.box[column].upper = given_[column];
    // Scaled while x is still in the rows, so that a row which x alone fills keeps a sensible tolerance.
    scale(form_, solver_);
    Prepared prepared = prepare(form_, *model_, solver_);
    board_.disclose(prepared.dropped);
    if (!prepared.feasible)
      return infeasible("the decision is not admissible: its set is empty, or no scenario in it has a recourse");
    board_.use_units(prepared.form);
    Point scenario;
    if (const std::optional<Status> found = check_robust_rows(prepared.form, scenario)) return *found;
    if (const std::optional<Status> found = without_scenarios(prepared.form, scenario)) return *found;
    if (!prepared.form.balls.empty()) return between_linear_models(as_given(false), false);
    check_fit_for_ccg(*model_, prepared.form);
    const bool endless = endless_gain(prepared.form, solver_).has_value();
    if (endless) prepared.form.cost = {};
    if (endless) board_.hide_bounds();
    const Status found = worst_case(prepared.form);
    if (!endless || found == Status::infeasible || !board_.has_decision()) return found;
    board_.result.recourse = {};
    board_.result.notes.emplace_back(endless_recourse);
    return Status::unbounded;
  }

  // Takes them out of the form if they hold. They are judged as the rest of a given decision is. `tightest` becomes a
  // scenario in which the cost is worst, if it has no y, and else the rows.
  std::optional<Status> check_robust_rows(Form& form, Point& tightest) {
    context_.enter(Phase::proof);
    const UncertaintySet set(form);
    const Separation separation(set, Point(form.box.size()), solver_);
    if (separation.member().empty()) return infeasible("the decision is not admissible: it leaves the set empty (A1)");
    const Form written = standard_form(*model_);
    std::vector<Tightest> scenarios;
    // The decision may have taken the u out of such a row.
    const auto has_no_y = [&](const Row& row) { return !form.holds(row.body, Stage::recourse); };
    for (const Row& row : inequalities(form.recourse)) {
      if (!has_no_y(row)) continue;
      const Tightest& found =
          scenarios.emplace_back(separation.tightest(row.body).value_or(Tightest{.least = -infinity}));
      if (!found.is_violated()) continue;
      const Point point = separation.member({found});
      Point in_model = given_;
      read_stage(*model_, board_.units().values_at(point, Stage::uncertain), Stage::uncertain, in_model);
      std::vector<Row> own = written.recourse;
      std::erase_if(own, [&](const Row& other) { return other.source != row.source; });
      // Only a row that was written with no y can be judged so.
      const bool has_y = written.holds(own, Stage::recourse);
      const std::optional<std::string> broken =
          has_y ? "no recourse is feasible" : fault(*model_, written.box, {}, own, in_model);
      if (!broken) continue;
      board_.show(point, Stage::uncertain);
      return infeasible(*broken + " in the scenario shown");
    }
    std::ranges::stable_sort(scenarios, {}, &Tightest::least);
    if (form.y.empty()) scenarios.insert(scenarios.begin(), separation.tightest(-1 * form.cost).value_or(Tightest{}));
    tightest = separation.member(scenarios);
    std::erase_if(form.recourse, has_no_y);
    return std::nullopt;
  }

  std::optional<Status> without_scenarios(const Form& form, const Point& tightest) {
    // The loop's leeway on the rows suits a given decision better, so it has the last word on infeasibility.
    const std::optional<Status> found = solve_without_scenarios(choose_algorithm(form), form, context_);
    if (found == Status::infeasible && !price_columns(form).empty()) {
      board_.show(tightest, Stage::uncertain);
      return infeasible("no recourse is feasible in the scenario shown");
    }
    if (found == Status::infeasible) return std::nullopt;
    if (found == Status::unbounded) board_.result.notes.back() = endless_recourse;
    if (found && form.y.empty()) board_.show(tightest, Stage::uncertain);
    return found;
  }

  Status worst_case(const Form& form) {
    board_.use_units(form);
    context_.enter(Phase::proof);
    Memory memory{.proves = context_.options.prove, .start = context_.options.start};
    const std::unique_ptr<Adversary> found = Adversary::against(form, Point(form.box.size()), 0, 0, memory, solver_);
    if (!found) return infeasible("the decision is not admissible: it leaves the set empty (A1)");
    Adversary& adversary = *found;
    const auto record = [&] {
      const Scenario& worst = adversary.worst();
      board_.show(worst.point, Stage::uncertain);
      board_.hold_guarantee_against(worst.point, worst.least_cost);
      if (worst.defeats()) return;
      board_.raise_bound(worst.least_cost);
      board_.offer_decision(worst.point, adversary.proof.guarantee(), adversary.proof.prover());
      board_.show(worst.point, Stage::recourse);
    };
    try {
      adversary.proof.tell(board_.taking_offers());
      record();
      // The allowed gap follows the cost, which may still come nearer to zero.
      for (adversary.accuracy = infinity; !adversary.worst().defeats();) {
        const double wanted = board_.allowed_gap(adversary.worst().cost) / 2;
        if (adversary.accuracy < 1.5 * wanted) break;
        adversary.accuracy = wanted;
        adversary.prove();
      }
      adversary.sharpen();
    } catch (const Stopped&) {
      record();
      throw;
    }
    record();
    if (adversary.worst().defeats()) {
      board_.result.recourse = {};
      return infeasible("no recourse is feasible in the scenario shown");
    }
    context_.end_iteration();
    return context_.options.prove ? Status::stalled
                                  : Status::unproven;  // Unless the gap is closed, which the board checks.
  }

  const ModelData* model_;
  Context context_;
  Board& board_ = context_.board;
  Solver& solver_ = context_.solver;
  Form form_;
  Point given_;
};

bool leaves_out_unobserved(const ModelData& model, const Values& scenario) {
  const auto is_missing = [&](const Variable& one) {
    return one.stage() == Stage::uncertain && !scenario.contains(one.name());
  };
  // A complete scenario needs no pass over the rows.
  if (std::ranges::none_of(model.variables, is_missing)) return false;
  const NameSet observed = observed_name_set(model);
  return std::ranges::any_of(model.variables,
                             [&](const Variable& one) { return is_missing(one) && !observed.contains(one.name()); });
}

}  // namespace

Result evaluate(const ModelData& model, const Values& decision, const Options& options, const Engine& engine) {
  return unless_out_of_memory([&] {
    if (needs_policy(model, options)) return evaluate_by_policy(model, decision, options, engine);
    const auto task = [&](const ModelData& variant, const Options& own, const Values& given) {
      std::optional<Result> result = with_budget_in_steps(variant, &given, own, engine);
      return result ? std::move(*result) : Evaluation(variant, own, engine).result(given, nullptr);
    };
    return after_exact_transforms(model, options, decision, task);
  });
}

Result Model::evaluate(const Values& decision, const Options& options) const {
  if (expectation_) return unless_out_of_memory([&] { return expectation_->evaluate(decision, options); });
  return seawall::evaluate(*data_, decision, options);
}

Result Model::respond(const Values& decision, const Values& scenario, const Options& options) const {
  return unless_out_of_memory([&] {
    if (needs_policy(*data_, options)) return respond_by_best_policy(*this, decision, scenario, options);
    if (leaves_out_unobserved(*data_, scenario)) return respond_to_part(*data_, decision, scenario, options);
    return Evaluation(*data_, options).result(decision, &scenario);
  });
}

}  // namespace seawall
