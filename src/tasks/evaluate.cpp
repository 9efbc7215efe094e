// The worst case of a given decision, and the best response to a given scenario.
#include <optional>

#include "form/balls.hpp"
#include "form/classify.hpp"
#include "form/prepare.hpp"
#include "form/prices.hpp"
#include "form/reductions.hpp"
#include "form/relaxation.hpp"
#include "form/scale.hpp"
#include "form/variants.hpp"
#include "methods/choice.hpp"
#include "model/model_data.hpp"
#include "provers/adversary.hpp"
#include "run/run.hpp"
#include "search/separation.hpp"
#include "seawall/error.hpp"
#include "tasks/careful.hpp"
#include "tasks/given.hpp"
#include "tasks/moving.hpp"
#include "tasks/out_of_memory.hpp"
#include "tasks/sandwich.hpp"
#include "tasks/swap.hpp"

namespace seawall {
namespace {

constexpr const char* endless_recourse = "the recourse improves the objective without end, in every scenario";

class Evaluation {
 public:
  Evaluation(const ModelData& model, const Options& options, const Engine& engine = {})
      : model_(&model),
        provers_(engine.provers),
        run_(model, options),
        solver_(run_.make_solver()),
        given_(model.variables.size()) {
    run_.resume({.effort = engine.relay.effort}, solver_);
  }

  /// With no scenario, the worst one.
  Result result(const Values& decision, const Values* scenario) {
    read_stage(*model_, decision, Stage::first_stage, given_);
    if (scenario != nullptr) read_stage(*model_, *scenario, Stage::uncertain, given_);
    const bool responds = scenario != nullptr;
    return with_audit(*model_, run_, solver_, responds ? Stage::recourse : Stage::uncertain,
                      [&] { return attempt(responds); });
  }

 private:
  Status attempt(bool responds) {
    run_.result.algorithm = responds ? "best response" : "worst case";
    form_ = standard_form(*model_);
    run_.use_units(form_);
    run_.show(given_, Stage::first_stage);
    if (const auto broken = fault(*model_, form_.box, form_.x, form_.first_stage, given_)) {
      return infeasible("the decision is not admissible: " + *broken);
    }
    if (responds) take_scenario();
    if (has_quadratic_cost(*model_)) return between_linear_models(responds);
    if (!responds && has_balls(*model_)) {
      const CurvedSet not_empty(*model_, solver_);
    }
    if (!responds) relax_unimodular_recourse(form_);
    form_.first_stage.clear();
    form_.care = run_.care();
    return status();
  }

  Status between_linear_models(bool responds) {
    if (!responds) return Sandwich(*model_, run_, solver_).evaluate(given_, false);
    // The scenario takes the place of the set.
    ModelData held = with_columns_of(*model_, form_);
    std::erase_if(held.rows, [](const ModelRow& row) { return row.owner == Owner::adversary; });
    return Sandwich(held, run_, solver_).evaluate(given_, true);
  }

  void take_scenario() {
    // The set as it is written, since a form has a ball only in effect.
    for (int source = 0; const ModelRow& row : model_->rows) {
      if (is_fixed_ball(*model_, row)) form_.set.insert(form_.set.begin(), sides_of(row, source).front());
      ++source;
    }
    if (const auto broken = fault(*model_, form_.box, form_.u, form_.set, given_)) {
      run_.result.notes.push_back("the scenario lies outside the set: " + *broken);
    }
    form_ = standard_form(*model_, &given_);
  }

  Status infeasible(const std::string& why) {
    run_.result.notes.push_back(why);
    return Status::infeasible;
  }

  Status status() {
    for (const int column : form_.x) form_.box[column].lower = form_.box[column].upper = given_[column];
    // Scaled while x is still in the rows, so that a row which x alone fills keeps a sensible tolerance.
    scale(form_, solver_);
    Prepared prepared = prepare(form_, *model_, solver_);
    run_.disclose(prepared.dropped);
    if (!prepared.feasible)
      return infeasible("the decision is not admissible: its set is empty, or no scenario in it has a recourse");
    run_.use_units(prepared.form);
    Point scenario;
    if (const std::optional<Status> found = check_robust_rows(prepared.form, scenario)) return *found;
    if (const std::optional<Status> found = without_scenarios(prepared.form, scenario)) return *found;
    if (!prepared.form.balls.empty()) return between_linear_models(false);
    check_fit_for_ccg(*model_, prepared.form);
    const bool endless = endless_gain(prepared.form, solver_).has_value();
    if (endless) prepared.form.cost = {};
    if (endless) run_.hide_bounds();
    const Status found = worst_case(prepared.form);
    if (!endless || found == Status::infeasible || !run_.has_decision()) return found;
    run_.result.recourse = {};
    run_.result.notes.emplace_back(endless_recourse);
    return Status::unbounded;
  }

  // Takes them out of the form if they hold. They are judged as the rest of a given decision is. `tightest` becomes a
  // scenario in which the cost is worst, if it has no y, and else the rows.
  std::optional<Status> check_robust_rows(Form& form, Point& tightest) {
    run_.enter(Phase::proof);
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
      read_stage(*model_, run_.units().values_at(point, Stage::uncertain), Stage::uncertain, in_model);
      std::vector<Row> own = written.recourse;
      std::erase_if(own, [&](const Row& other) { return other.source != row.source; });
      // Only a row that was written with no y can be judged so.
      const bool has_y = written.holds(own, Stage::recourse);
      const std::optional<std::string> broken =
          has_y ? "no recourse is feasible" : fault(*model_, written.box, {}, own, in_model);
      if (!broken) continue;
      run_.show(point, Stage::uncertain);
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
    const std::optional<Status> found = solve_without_scenarios(choose_algorithm(form), *model_, form, run_, solver_);
    if (found == Status::infeasible && !price_columns(form).empty()) {
      run_.show(tightest, Stage::uncertain);
      return infeasible("no recourse is feasible in the scenario shown");
    }
    if (found == Status::infeasible) return std::nullopt;
    if (found == Status::unbounded) run_.result.notes.back() = endless_recourse;
    if (found && form.y.empty()) run_.show(tightest, Stage::uncertain);
    return found;
  }

  Status worst_case(const Form& form) {
    run_.use_units(form);
    run_.enter(Phase::proof);
    Memory memory{.provers = provers_, .start = run_.options().start};
    const std::unique_ptr<Adversary> found = Adversary::against(form, Point(form.box.size()), 0, 0, memory, solver_);
    if (!found) return infeasible("the decision is not admissible: it leaves the set empty (A1)");
    Adversary& adversary = *found;
    const auto record = [&] {
      const Scenario& worst = adversary.worst();
      run_.show(worst.point, Stage::uncertain);
      run_.hold_guarantee_against(worst.point, worst.least_cost);
      if (worst.defeats()) return;
      run_.raise_bound(worst.least_cost);
      run_.offer_decision(worst.point, adversary.proof.guarantee(), adversary.proof.prover());
      run_.show(worst.point, Stage::recourse);
    };
    try {
      adversary.proof.tell(run_.taking_offers());
      record();
      // The allowed gap follows the cost, which may still come nearer to zero.
      for (adversary.accuracy = infinity; !adversary.worst().defeats();) {
        const double wanted = run_.allowed_gap(adversary.worst().cost) / 2;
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
      run_.result.recourse = {};
      return infeasible("no recourse is feasible in the scenario shown");
    }
    run_.end_iteration();
    return Status::stalled;  // Unless the gap is closed, which the run checks.
  }

  const ModelData* model_;
  std::vector<std::string> provers_;
  Run run_;
  Solver solver_;
  Form form_;
  Point given_;
};

}  // namespace

Result evaluate(const ModelData& model, const Values& decision, const Options& options, const Engine& engine) {
  return unless_out_of_memory([&] {
    return with_balls_fixed(model, options, decision,
                            [&](const ModelData& fixed, const Options& own, const Values& given) {
                              return with_prices_swapped(fixed, own, [&](const ModelData& solved) {
                                return Evaluation(solved, own, engine).result(given, nullptr);
                              });
                            });
  });
}

Result Model::evaluate(const Values& decision, const Options& options) const {
  return seawall::evaluate(*data_, decision, options);
}

Result Model::respond(const Values& decision, const Values& scenario, const Options& options) const {
  return unless_out_of_memory([&] { return Evaluation(*data_, options).result(decision, &scenario); });
}

}  // namespace seawall
