#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "seawall/expression.hpp"

namespace seawall {

/// Numbers by variable name, in the order in which they were set.
class Values {
 public:
  using Entry = std::pair<std::string, double>;

  Values() = default;
  Values(std::initializer_list<Entry> entries);

  void set(const std::string& name, double value);
  [[nodiscard]] bool contains(const std::string& name) const { return places_.contains(name); }
  /// Throws std::out_of_range if the name has no value.
  [[nodiscard]] double at(const std::string& name) const;

  [[nodiscard]] bool empty() const { return entries_.empty(); }
  [[nodiscard]] std::size_t size() const { return entries_.size(); }
  [[nodiscard]] auto begin() const { return entries_.begin(); }
  [[nodiscard]] auto end() const { return entries_.end(); }

 private:
  std::vector<Entry> entries_;
  std::unordered_map<std::string, std::size_t> places_;
};

/// Scenarios, such as last year's observations.
struct ScenarioTable {
  /// The uncertain variables of the columns. One that only rows of the set hold may be left out.
  std::vector<std::string> names{};
  /// Each has a value for each name.
  std::vector<std::vector<double>> rows{};
  /// One for each row, or none.
  std::vector<std::string> labels{};
};

enum class Status : std::uint8_t {
  optimal,      ///< The bounds meet, to within the gap.
  infeasible,   ///< No decision is admissible.
  unbounded,    ///< Some decision is admissible, and no objective is the best.
  approximate,  ///< The bounds hold, and the method cannot bring them nearer.
  time_limit,
  iteration_limit,
  interrupted,
  stalled,        ///< The bounds hold, and rounding keeps them from meeting.
  out_of_memory,  ///< Only of the result that OutOfMemory holds.
  unproven,       ///< No proof was wanted, and the candidate meets the bound.
};

/// The status as a result file spells it.
std::string to_string(Status status);

struct Iteration {
  std::optional<double> bound;
  std::optional<double> objective;
  double seconds = 0;
};

/// Part of the reason for `infeasible`.
struct Defeat {
  Values scenario;
  /// Where scenarios move with the decision: one that has no recourse in this scenario. Otherwise empty.
  Values decision;
};

/// A decision that is not proven. Some scenario that was not found may cost more, or leave it with no recourse.
struct Candidate {
  /// The objective in `worst_case`, the worst scenario that was found.
  double value = 0;
  Values first_stage;
  Values worst_case;
  Values recourse;
};

/// How a decision does in one row of a table of scenarios.
struct ScenarioResult {
  std::string label{};
  /// That of the best response. A row that was not reached has the reason, such as `time_limit`.
  Status status = Status::stalled;
  /// Empty if no recourse is feasible, if it is unbounded, or if the row was not reached.
  std::optional<double> objective{};
  /// Whether the row lies in the decision's uncertainty set. Empty if the row was not reached.
  std::optional<bool> in_set{};
  /// The value of each of `Options::keep`. Empty if the row has no objective.
  Values kept{};
};

struct ScenarioSummary {
  /// Counts of rows.
  std::size_t count = 0;
  std::size_t infeasible = 0;
  std::size_t unbounded = 0;
  std::size_t unsolved = 0;
  std::size_t outside_set = 0;
  /// These are over the rows that have an objective, and are empty if none has.
  std::optional<double> mean{};
  std::optional<double> best{};
  std::optional<double> worst{};
  /// By level, from "0.01" to "0.99", with linear interpolation between the rows.
  Values quantiles{};
};

/// It needs only the rows, so parts of a table may be evaluated apart and then joined.
ScenarioSummary summarize(const std::vector<ScenarioResult>& scenarios, bool maximizes);

/// One response of an affine policy: the intercept, plus each gain times the uncertain variable of that name.
struct DecisionRule {
  std::string variable{};
  double intercept = 0;
  Values gains{};
};

/// Limits what all later periods cost, from any state within the convex hull of some points.
struct CostToGo {
  /// The states are those at the end of this period.
  int period = 0;
  /// What each response of the period adds to the cost. They may differ from the objective's, by what the points'
  /// costs make up for.
  Values prices{};
  /// Each is a sum of variables, with these coefficients.
  std::vector<Values> states{};
  /// Each has a value for each state.
  std::vector<std::vector<double>> points{};
  /// One for each point. Like the prices, they are negated if the model maximises.
  std::vector<double> costs{};
};

/// A decision, with responses that see only the past. `Model::simulate` runs it. It has one of three forms.
struct Policy {
  [[nodiscard]] bool is_affine() const { return cost_to_go.empty() && tree.rows.empty(); }

  Values first_stage{};
  /// No scenario of the set does worse, in the model that has this fingerprint.
  double guarantee = 0;
  std::string fingerprint{};
  /// One for each recourse variable.
  std::vector<DecisionRule> rules{};
  /// Or each period's response is the best for that period's cost and its cost-to-go.
  std::vector<CostToGo> cost_to_go{};
  /// Or there is a row for each scenario of a finite set, and its columns hold the responses too.
  ScenarioTable tree{};
};

/// One of the two plans of a comparison. Its costs are values of the objective, in the model's own sense.
struct Plan {
  /// `optimal` if the plan is the best of its kind and all below is proven. `infeasible` if there is no such plan.
  Status status = Status::stalled;
  Values first_stage{};
  /// The objective in the nominal scenario. Empty if the plan has no recourse there, or if that is not known.
  std::optional<double> nominal_cost{};
  /// No scenario of the set does worse. Empty if the plan is defeated, or if no guarantee is proven.
  std::optional<double> worst_cost{};
  /// Whether the plan is proven not admissible: it has no recourse in `worst_case`, or it leaves the set empty.
  bool defeated = false;
  /// The worst scenario that was found.
  Values worst_case{};
  /// The objective there. It may be far better than a loose `worst_cost`.
  std::optional<double> worst_found{};
  /// From `compare_scenarios`, as in a result.
  std::vector<ScenarioResult> scenarios{};
  std::optional<ScenarioSummary> summary{};
  /// As in a result.
  std::optional<Policy> policy{};
};

struct CriticalScenario {
  Values worst_case{};
  /// With the best response. Empty if there is none.
  std::optional<double> objective{};
};

/// Members of the set whose extensive form shows the bound, to any MIP solver.
struct Certificate {
  ScenarioTable scenarios{};
  /// What was proven of that form. Empty if it is infeasible, or if there was no time to solve it.
  std::optional<double> bound{};
};

/// The worst distribution that was found for a decision.
struct Distribution {
  /// Both bounds are on the mean of this worst share of the outcomes.
  double tail = 1;
  /// The label of each is that of the sample from which its weight comes. Empty if none was found.
  ScenarioTable points{};
  std::vector<double> weights{};
  /// With the best response to each point.
  std::vector<double> objectives{};
};

/// Both bounds are in the model's own sense, and hold at every status.
struct Result {
  Status status = Status::stalled;
  std::string algorithm{};
  /// The guarantee: with `first_stage`, no scenario does worse. Empty until a decision is proven.
  std::optional<double> objective{};
  /// No decision does better. From `evaluate`: the given decision does no better in `worst_case`.
  std::optional<double> bound{};
  /// |objective - bound| / max(1, |objective|).
  std::optional<double> gap{};
  /// Anything that a bound rests on beyond the feasibility tolerance.
  std::vector<std::string> assumptions{};
  /// Warnings, and the reason for an `infeasible` or `unbounded` status.
  std::vector<std::string> notes{};
  Values first_stage{};
  /// The worst scenario found for `first_stage`, and the best response to it.
  Values worst_case{};
  Values recourse{};
  std::vector<Iteration> iterations{};
  /// Where the time went, what each technique took and gave (`NAME.turns` and so on), and `proved_by_NAME` = 1 for the
  /// prover of the guarantee. Its names may change from release to release.
  Values statistics{};
  double seconds = 0;
  /// For `infeasible`, the few scenarios that together defeat every decision.
  std::vector<Defeat> defeats{};
  /// Only if the solve ends with a decision that is not proven, and that looks better than any proven one.
  std::optional<Candidate> candidate{};
  /// The largest miss of any row or bound by the values shown, in the model's own units. Empty if none are shown.
  std::optional<double> violation{};

  /// From a table of scenarios: an entry for each row, in order.
  std::vector<ScenarioResult> scenarios{};
  std::optional<ScenarioSummary> summary{};

  /// From `compare`. The members above then describe the robust solve, except that `status` covers both plans.
  std::optional<Plan> nominal_plan{};
  std::optional<Plan> robust_plan{};
  Values nominal_scenario{};
  /// How much worse the robust plan does than the nominal plan in the nominal scenario.
  std::optional<double> price_of_robustness{};
  /// How much better the robust plan's `worst_cost` is than the nominal plan's.
  std::optional<double> value_of_robustness{};

  /// The objective in `worst_case`, with `recourse`. It may be far better than a loose guarantee.
  std::optional<double> worst_found{};

  /// From `explain`: the worst case, and then a few others, each of which lacks a deviation of every worse one.
  std::vector<CriticalScenario> critical{};
  /// By the name of each row of the recourse: the objective's change in the worst case, per unit of its right-hand
  /// side.
  Values duals{};
  /// The rows that have no slack there.
  std::vector<std::string> binding{};
  /// How much milder the worst case would be with that one variable as in `nominal_scenario`. The largest come first.
  Values drivers{};

  /// With `Options::certify`.
  std::optional<Certificate> certificate{};

  /// What earns the guarantee, in a model of more than two stages or with Method::affine. `recourse` is then its
  /// response to `worst_case`.
  std::optional<Policy> policy{};

  /// Only for a model from `Model::expectation`. It takes the place of `worst_case` and `recourse`, and the bounds and
  /// `worst_found` are then on the expectation.
  std::optional<Distribution> distribution{};

  /// The value of a variable of any stage. Throws std::out_of_range if the result has none. It is never the
  /// candidate's.
  [[nodiscard]] double operator[](const Variable& variable) const;
  [[nodiscard]] std::vector<double> operator[](const std::vector<Variable>& variables) const;
};

}  // namespace seawall
