// A bound may rest on Benders cuts, on a dual or on a relaxation, and not on the master's scenarios alone. So the table
// is not taken on trust: the textbook's loop runs on it, in the model's own units.
#include "tasks/certificate.hpp"

#include "form/quadratic_cost.hpp"
#include "form/quadratic_row.hpp"
#include "model/model_parts.hpp"
#include "model/nominal.hpp"
#include "model/periods.hpp"
#include "seawall/error.hpp"
#include "tasks/audit.hpp"
#include "tasks/solve.hpp"
#include "tasks/steps.hpp"
#include "transforms/transform.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

void demand_extensive_form(const ModelData& model) {
  for (const ModelRow& row : model.rows) {
    if (row.owner != Owner::adversary || !model.holds(row, Stage::first_stage)) continue;
    model.refuse(row.line, "row " + row.name +
                               " makes the set depend on the decision, so no fixed scenarios can show the bound; ask "
                               "for no certificate");
  }
  if (has_cones(model))
    model.refuse(0, "a row is quadratic, so no LP or MIP can show the bound; ask for no certificate");
  if (has_quadratic_cost(without_nonconvex_terms(model)))
    model.refuse(0, "the cost is quadratic, so no LP or MIP can show the bound; ask for no certificate");
}

class Certifier {
 public:
  Certifier(const ModelData& model, Steps& steps) : model_(model), steps_(&steps), sign_(model.maximizes ? -1 : 1) {
    for (const Variable& variable : model.variables) {
      if (variable.stage() == Stage::uncertain) certificate.scenarios.names.push_back(variable.name());
    }
  }

  /// False if the scenario is incomplete, known already, or outside the set.
  bool add(const Values& scenario) {
    ScenarioTable& table = certificate.scenarios;
    std::vector<double> row;
    for (const std::string& name : table.names) {
      if (!scenario.contains(name)) return false;
      row.push_back(scenario.at(name));
    }
    const ModelData& model = ModelData::of(model_);
    if (std::ranges::count(table.rows, row) > 0 || !is_member(model, own_values(model, scenario))) return false;
    table.rows.push_back(std::move(row));
    return true;
  }

  /// Whether the extensive form has come within the gap of this bound. With none, whether it is infeasible.
  bool reach(std::optional<double> bound, double gap) {
    steps_->describe("collecting the scenarios behind the bound");
    while (steps_->may_go_on()) {
      Options options = steps_->side_step();
      options.gap *= tuning::certificate::share_of_gap;
      const Result plain = solve(ModelData::of(model_.extensive(certificate.scenarios)), options, {.explains = false});
      if (plain.bound) certificate.bound = plain.bound;
      if (plain.status == Status::infeasible) {
        certificate.bound.reset();
        return !bound;
      }
      if (bound && plain.bound && sign_ * (*bound - *plain.bound) <= gap * std::max(1.0, std::abs(*bound))) return true;
      if (!add_worst_case(plain, options)) break;
    }
    return false;
  }

  Certificate certificate;

 private:
  // By a search, and failing that by a proof.
  bool add_worst_case(const Result& plain, const Options& used) {
    Values decision;
    for (const Variable& variable : model_.variables()) {
      if (variable.stage() != Stage::first_stage) continue;
      if (!plain.first_stage.contains(variable.name())) return false;
      decision.set(variable.name(), plain.first_stage.at(variable.name()));
    }
    return std::ranges::any_of(std::array{false, true}, [&](bool proves) {
      Options options = steps_->side_step();
      std::tie(options.prove, options.gap) = std::pair(proves, used.gap);
      const Result worst = model_.evaluate(decision, options);
      const bool is_no_worse =
          worst.status != Status::infeasible && worst.worst_found && plain.objective &&
          sign_ * (*worst.worst_found - *plain.objective) <= used.gap * std::max(1.0, std::abs(*plain.objective));
      return !is_no_worse && add(worst.worst_case);
    });
  }

  Model model_;
  Steps* steps_;
  double sign_;
};

}  // namespace

Result solve_with_certificate(const ModelData& model, Options options) {
  demand_two_stages(model, "a certificate", "solve without one");
  demand_extensive_form(model);
  options.certify = false;
  Steps steps(options);
  Certifier certifier(model, steps);
  const DefinedValues defined(model);
  const auto take = [&](Values scenario) {
    defined.complete(scenario);
    certifier.add(scenario);
  };
  Result result = solve(model, steps.main_step(), {.take_scenario = take});
  certifier.add(result.worst_case);
  if (result.candidate) certifier.add(result.candidate->worst_case);
  for (const Defeat& defeat : result.defeats) certifier.add(defeat.scenario);
  if (certifier.certificate.scenarios.rows.empty() || (!result.bound && result.status != Status::infeasible)) {
    result.notes.emplace_back("there is no certificate, since no scenario has given a bound");
    return result;
  }
  try {
    if (!certifier.reach(result.bound, options.gap)) {
      result.notes.emplace_back(steps.may_go_on() ? "the certificate's scenarios show only a weaker bound"
                                                  : "the solve ended before the certificate was complete, so its "
                                                    "scenarios may show only a weaker bound");
    }
  } catch (const SolverError& error) {
    result.notes.push_back(std::string("the certificate is not complete: ") + error.what());
  }
  result.certificate = std::move(certifier.certificate);
  result.seconds = std::max(result.seconds, steps.seconds());
  return result;
}

}  // namespace seawall
