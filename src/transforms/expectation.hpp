// The worst expectation over a list of scenarios whose probabilities are uncertain.
//
// Probabilities are not negative, so the best response to a scenario does not depend on them. The responses may then
// be chosen with the decision, which makes the model static even if they are integers.
#pragma once

#include "model/model_data.hpp"
#include "seawall/result.hpp"

namespace seawall {

/// The distributions near a nominal one.
struct AmbiguitySet {
  std::vector<double> nominal;
  /// It may hold integer decisions, in the columns of the extensive form.
  Linear radius;
  /// 1 or infinity.
  double norm = 1;
  /// The worst share of the outcomes, whose mean counts.
  double tail = 1;
};

struct Expectation {
  /// The scenarios take the place of its set. Each has a label, which goes into the names of its copies.
  ModelData model;
  ScenarioTable scenarios;
  AmbiguitySet ambiguity;
};

/// The decision once, in the first columns, and then the recourse once for each of these scenarios.
struct ExtensiveForm {
  ExtensiveForm(const Expectation& expectation, std::size_t first, std::size_t count);

  /// It has no objective.
  ModelData model;
  /// The objective's part that holds only the decision, and the rest in each scenario.
  Bilinear fixed;
  std::vector<Linear> costs;
};

/// The variable that equals a scenario's part of the objective.
inline std::string cost_name(const std::string& label) { return "scenario_cost[" + label + "]"; }

/// Of the scenario with this label, in a worst case of the variant.
double probability_in(const Values& worst_case, const std::string& label, double nominal);

/// What is solved. Each scenario's cost is a first-stage variable, and its probability is an uncertain price on that.
ModelData static_variant(const Expectation& expectation);

/// What a result is audited against: the costs are recourse, and the radius is that of the decision, with no price.
/// The set is the variant's, which may have been given more rows.
ModelData true_model(const Expectation& expectation, const ModelData& variant);

/// Where the radius has a price: moves a scenario of the variant towards the nominal distribution, until it lies within
/// this radius.
void keep_within(double radius, Values& scenario);

}  // namespace seawall
