// Runs one prover alone on one decision. The search has seen only the mildest corner of the set, so nothing but the
// prover stands between it and a false guarantee.
#pragma once

#include <algorithm>
#include <optional>
#include <string_view>

#include "form/classify.hpp"
#include "form/prepare.hpp"
#include "form/presolve.hpp"
#include "form/relaxation.hpp"
#include "form/scale.hpp"
#include "model/model_data.hpp"
#include "provers/prover.hpp"

namespace seawall {

/// Costs are in the model's units, as a minimisation.
struct Proven {
  bool applies = false;
  /// The least that any turn gave.
  double guarantee = infinity;
  /// Of the worst scenario that it found.
  double found = -infinity;
  int turns = 0;
};

class ProverTrial {
 public:
  explicit ProverTrial(const Model& model, const Values& decision = {}, std::shared_ptr<Backend> backend = make_highs())
      : solver(std::move(backend)) {
    const ModelData& data = ModelData::of(model);
    Form form = standard_form(data);
    for (const int column : form.x) form.box[column].lower = form.box[column].upper = decision.at(data.name(column));
    scale(form, solver);
    Prepared prepared = prepare(std::move(form), data, solver);
    form_ = std::move(prepared.form);
    at_x_ = form_;
    can_start_ = prepared.feasible && !endless_gain(form_, solver) &&
                 solver.solve(Subproblem(form_, {&form_.u}, {&form_.set}).program).solved();
    if (can_start_) presolve(at_x_, solver);
  }

  /// It does not apply if presolve leaves no u, or if the first scenario has no response.
  Proven run(std::string_view name, double first_budget = 1e-5, int most_turns = 200) {
    if (!can_start_ || at_x_.u.empty()) return {};
    Search search(form_, at_x_, solver, 0);
    if (search.visit(search.farthest(-1 * harm(at_x_))).defeats()) return {};
    Memory memory;
    const std::unique_ptr<Prover> prover =
        std::ranges::find(all_provers(), name, &ProverEntry::name)->make(search, memory);
    if (!prover) return {};
    const Goal goal{.accuracy = accuracy / form_.cost_unit};
    double guarantee = infinity;
    int turns = 0;
    for (double budget = first_budget; budget < infinity && turns < most_turns; ++turns) {
      if (goal.is_refuted_by(search.worst()) || goal.is_met_by(guarantee, search.worst())) break;
      const Finding finding = prover->work(goal, budget);
      guarantee = std::min(guarantee, finding.guarantee);
      budget = finding.needs > 0 ? finding.needs : 2 * budget;
    }
    const auto in_units = [&](double cost) { return form_.cost_unit * cost; };
    return {.applies = true, .guarantee = in_units(guarantee), .found = in_units(search.worst().cost), .turns = turns};
  }

  static constexpr double accuracy = 1e-3;

  Solver solver;

 private:
  Form form_;
  Form at_x_;
  bool can_start_ = false;
};

}  // namespace seawall
