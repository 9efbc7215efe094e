#pragma once

#include <memory>
#include <string>
#include <vector>

#include "seawall/ambiguity.hpp"
#include "seawall/bounds.hpp"
#include "seawall/expression.hpp"
#include "seawall/options.hpp"
#include "seawall/result.hpp"
#include "seawall/variation.hpp"

namespace seawall {

class WorstExpectation;

/// min over x in X  of  max over u in U(x)  of  min over y in Y(x, u)  of  the objective.
///
/// Every method throws InputError for what it cannot use. A copy of a model accepts the original's variables.
class Model {
 public:
  Model();
  explicit Model(ModelData data);
  Model(const Model& other);
  Model(Model&& other) noexcept;
  Model& operator=(const Model& other);
  Model& operator=(Model&& other) noexcept;
  ~Model();

  /// One variable. Names are unique across the stages.
  Variable first_stage(const std::string& name, Domain domain = {});
  Variable uncertain(const std::string& name, Domain domain = {});
  Variable recourse(const std::string& name, Domain domain = {});

  /// `count` variables, named `name[0]`, `name[1]`, and so on.
  std::vector<Variable> first_stage(const std::string& name, int count, Domain domain = {});
  std::vector<Variable> uncertain(const std::string& name, int count, Domain domain = {});
  std::vector<Variable> recourse(const std::string& name, int count, Domain domain = {});

  /// Puts uncertain and recourse variables in a period. A response sees only the uncertain variables of its own period
  /// and of earlier ones, so one of period 0 sees nothing. With no periods, all are of period 1.
  void period(int number, const std::vector<Variable>& variables);

  /// A row that shapes U(x): the adversary must respect it.
  void uncertainty(const Constraint& row, const std::string& name = {});
  /// A row that the planner must respect, in every scenario.
  void require(const Constraint& row, const std::string& name = {});
  /// Says that the decision determines this uncertain variable. `solve` then works with it in the first stage, and
  /// proves its decision on the model as it is, so a false claim costs only time.
  void determined(const Variable& variable);

  /// Makes numbers of the model uncertain, and returns the variables that take their place. Their values so far become
  /// their nominal ones. With no name, each is named after its number, as in `meet_3.rhs`.
  std::vector<Variable> vary(const std::string& name, const Variation& variation);

  void minimize(const Expression& objective);
  /// Turns all three optimisations around.
  void maximize(const Expression& objective);

  [[nodiscard]] const std::vector<Variable>& variables() const;

  /// The distributionally robust model, which optimises the worst expectation in place of the worst case. It has the
  /// same variables, and cannot be changed.
  [[nodiscard]] Model expectation(const Ambiguity& ambiguity) const;

  /// Says, for people, how the model is understood: stages, sizes, class, assumptions A1 to A3, and the algorithm.
  [[nodiscard]] std::string check() const;
  [[nodiscard]] std::string check(const Options& options) const;
  [[nodiscard]] Result solve(const Options& options = {}) const;
  /// The robust counterpart of a static model: a plain LP or MIP with the same optimum, for use in another solver. Its
  /// first variables are those of the decision and the response.
  [[nodiscard]] Model counterpart() const;
  /// The plain LP or MIP that has the decision once, and the recourse once for each row. Over members of a fixed set,
  /// its optimum is a bound.
  [[nodiscard]] Model extensive(const ScenarioTable& table) const;
  /// The cheap bounds of the paper's section 2, the lower ones first. They share the time limit.
  [[nodiscard]] std::vector<Bound> bounds(const Options& options = {}) const;
  /// The proven worst case of a decision, which names every first-stage variable. With periods, this and the next
  /// tasks find the best policy for the decision, and then respond by it.
  [[nodiscard]] Result evaluate(const Values& decision, const Options& options = {}) const;
  /// `evaluate`, with `critical`, `duals`, `binding` and `drivers`. The nominal scenario may be incomplete.
  [[nodiscard]] Result explain(const Values& decision, const Values& nominal_scenario = {},
                               const Options& options = {}) const;
  /// The best response to one scenario, which may lie outside the set. It may leave out what only shapes the set.
  [[nodiscard]] Result respond(const Values& decision, const Values& scenario, const Options& options = {}) const;
  /// The best response to each row, as `scenarios` and `summary`. A stop keeps the rows that are done.
  [[nodiscard]] Result respond_to_each(const Values& decision, const ScenarioTable& table,
                                       const Options& options = {}) const;
  /// `respond_to_each` and then `evaluate`, in one result and within one time limit.
  [[nodiscard]] Result evaluate_scenarios(const Values& decision, const ScenarioTable& table,
                                          const Options& options = {}) const;
  /// The policy's responses, for the periods that the history covers. It may lie outside the set.
  [[nodiscard]] Result simulate(const Policy& policy, const Values& history, const Options& options = {}) const;
  /// The policy on each row, period by period, as `scenarios` and `summary`. The objective is its guarantee.
  [[nodiscard]] Result simulate_each(const Policy& policy, const ScenarioTable& table,
                                     const Options& options = {}) const;
  /// The plan that is best for the nominal scenario, beside the robust plan. All steps share the time limit. The
  /// scenario may leave out the variables of `vary`, which have their own nominal values.
  [[nodiscard]] Result compare(const Values& nominal_scenario, const Options& options = {}) const;
  /// `compare`, and then each plan on each row. A variable with no nominal value takes its mean over the table.
  [[nodiscard]] Result compare_scenarios(const Values& nominal_scenario, const ScenarioTable& table,
                                         const Options& options = {}) const;

 private:
  friend struct ModelData;
  friend class WorstExpectation;
  /// Throws InputError for a model of an expectation.
  ModelData& changeable();

  std::unique_ptr<ModelData> data_;
  std::shared_ptr<const WorstExpectation> expectation_;
};

}  // namespace seawall
