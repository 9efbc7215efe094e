#include "tasks/ambiguity.hpp"

#include <fmt/format.h>

#include <numeric>

#include "form/classify.hpp"
#include "model/model_parts.hpp"
#include "model/periods.hpp"
#include "seawall/error.hpp"
#include "tasks/expectation.hpp"
#include "tasks/expectation_on_support.hpp"
#include "tasks/given.hpp"
#include "tasks/scenarios.hpp"
#include "transforms/transform.hpp"

namespace seawall {
namespace {

void check_ambiguity(const Ambiguity& given) {
  const bool has_samples = !given.samples.rows.empty();
  if (has_samples == !given.mean.empty())
    throw InputError("an expectation needs either samples or a mean; give one of the two");
  if (has_samples && !given.deviation.empty())
    throw InputError("a deviation belongs to a mean; give that in place of the samples");
  if (!has_samples && (given.radius || given.wasserstein || !given.probabilities.empty() || given.norm != 1))
    throw InputError("a radius, a norm and probabilities belong to samples; with a mean, give a deviation");
  if (given.radius && given.wasserstein)
    throw InputError(
        "the radius moves the probabilities, and a Wasserstein ball moves the samples; give one of the two");
  if (!(given.radius.value_or(0) >= 0))
    throw InputError(fmt::format("the radius is {}; give 0 or more", given.radius.value_or(0)));
  if (const double radius = given.wasserstein.value_or(0); !(radius >= 0 && radius < as_good_as_infinite))
    throw InputError(fmt::format("the Wasserstein radius is {}; give a finite number that is 0 or more", radius));
  if (given.norm != 1 && given.norm != infinity && (given.norm != 2 || !given.wasserstein))
    throw InputError(fmt::format("the norm is {}; give 1 or infinity, or for a Wasserstein ball also 2", given.norm));
  if (!(given.tail > 0 && given.tail <= 1))
    throw InputError(
        fmt::format("the tail is {}; give a share above 0 and at most 1, such as 0.1 for the worst tenth", given.tail));
  for (const auto& [name, limit] : given.deviation) {
    if (!given.mean.contains(name)) throw InputError(name + " has a deviation and no mean; give it one");
    if (!(limit >= 0)) throw InputError(fmt::format("the deviation of {} is {}; give 0 or more", name, limit));
  }
}

Point probabilities_of(const Ambiguity& given) {
  const std::size_t count = given.samples.rows.size();
  Point weights = given.probabilities.empty() ? Point(count, 1 / static_cast<double>(count)) : given.probabilities;
  if (weights.size() != count)
    throw InputError(
        fmt::format("there are {} probabilities for {} samples; give one for each", weights.size(), count));
  if (const double least = std::ranges::min(weights); least < 0)
    throw InputError(fmt::format("a probability is {:g}; give none below 0", least));
  const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
  if (!(std::abs(sum - 1) <= given_tolerance))
    throw InputError(fmt::format("the probabilities sum to {:.8g}; divide them by that, so that they sum to 1", sum));
  for (double& weight : weights) weight /= sum;
  return weights;
}

// A row with no label goes by its number.
std::vector<std::string> labels_of(const ScenarioTable& table) {
  std::vector<std::string> labels = table.labels;
  labels.resize(table.rows.size());
  for (std::size_t k = 0; k < labels.size(); ++k) {
    if (labels[k].empty()) labels[k] = fmt::format("row {}", k + 1);
  }
  return labels;
}

std::shared_ptr<const WorstExpectation> over_samples(const ModelData& model, const Ambiguity& given) {
  check_table(model, given.samples);
  Expectation expectation{.model = model,
                          .scenarios = given.samples,
                          .ambiguity = {.nominal = probabilities_of(given),
                                        .radius = given.radius.value_or(0),
                                        .norm = given.norm,
                                        .tail = given.tail}};
  // They go into the names of variables.
  expectation.scenarios.labels.clear();
  for (std::size_t k = 1; k <= given.samples.rows.size(); ++k)
    expectation.scenarios.labels.push_back(std::to_string(k));
  ModelData variant = static_variant(expectation);
  return over_list(std::move(expectation), std::move(variant), labels_of(given.samples));
}

// Each sum gets a variable of its own. Products with an integer decision leave the objective, since with a tail it
// becomes a row.
ModelData with_coordinates(const ModelData& stated, const ScenarioTable& centres, const NameMap<Linear>& sums) {
  const std::optional<Transform> linear = linearise_products(stated);
  ModelData model = linear ? linear->variant : stated;
  if (sums.empty()) check_table(stated, centres);
  for (const std::string& name : centres.names) {
    if (!sums.contains(name)) continue;
    model.add_variable(name, Stage::uncertain, free_domain);
    model.add_row({.name = name,
                   .body = Linear::of(model.column_by_name.at(name)) - sums.at(name),
                   .lower = 0,
                   .upper = 0,
                   .owner = Owner::adversary});
  }
  return model;
}

void demand_fixed_support(const ModelData& model) {
  for (const ModelRow& row : model.rows) {
    if (is_planners(row) || !model.holds(row, Stage::first_stage)) continue;
    model.refuse(row.line, "row " + row.name +
                               " makes the uncertainty set depend on the decision, and a support must "
                               "be fixed; take the decision out of it");
  }
}

// The Lagrangian would be refused too, but in its own names.
void demand_tractable_prices(const ModelData& model, double tail) {
  std::vector<Product> products = model.objective.body.products;
  take_quadratic_part(model, products);
  const std::set<int> in_rows = u_in_recourse_rows(standard_form(model));
  for (const auto& [left, right, coefficient] : products) {
    const auto [price, other] = model.stage(left) == Stage::uncertain ? std::pair(left, right) : std::pair(right, left);
    const auto is_integer = [&](int column) { return model.variables[column].domain().integer; };
    if (model.stage(other) != Stage::recourse || is_integer(price) || is_integer(other)) continue;
    if (tail == 1 && !in_rows.contains(price)) continue;
    model.refuse(model.objective.line,
                 fmt::format("the objective holds the product {} * {}, and over a support such a price may {}; use a "
                             "radius on the probabilities, or make one factor a bounded integer",
                             model.name(left), model.name(right), tail < 1 ? "not go with a tail" : "stand in no row"));
  }
}

std::shared_ptr<const WorstExpectation> over_support(const ModelData& stated, const Ambiguity& given,
                                                     const NameMap<Linear>& sums) {
  const ScenarioTable centres = given.wasserstein ? given.samples : as_table(given.mean);
  AmbiguityOnSupport ambiguity{.model = with_coordinates(stated, centres, sums),
                               .centres = {.names = centres.names},
                               .weights = {},
                               .radius = given.wasserstein.value_or(0),
                               // With one coordinate, all norms are the same.
                               .norm = centres.names.size() > 1 ? given.norm : 1,
                               .tail = given.tail};
  demand_fixed_support(ambiguity.model);
  demand_tractable_prices(ambiguity.model, given.tail);
  const Point weights = given.wasserstein ? probabilities_of(given) : Point{1};
  const std::vector<std::string> labels = labels_of(centres);
  for (std::size_t k = 0; k < weights.size(); ++k) {
    if (weights[k] == 0) continue;
    ambiguity.weights.push_back(weights[k]);
    ambiguity.centres.rows.push_back(centres.rows[k]);
    if (given.wasserstein) ambiguity.centres.labels.push_back(labels[k]);
  }
  for (const auto& [name, mean] : given.mean)
    ambiguity.deviations.push_back(given.deviation.contains(name) ? given.deviation.at(name) : infinity);
  return on_support(stated, std::move(ambiguity));
}

}  // namespace

Model expectation_of(const Model& model, const Ambiguity& ambiguity, const NameMap<Linear>& sums) {
  demand_worst_case(model, "a second expectation");
  const ModelData& data = ModelData::of(model);
  demand_two_stages(data, "an expectation", "solve it for its worst case, and try the policy on the scenarios");
  check_ambiguity(ambiguity);
  const bool has_support = ambiguity.wasserstein || !ambiguity.mean.empty();
  return WorstExpectation::attached(model,
                                    has_support ? over_support(data, ambiguity, sums) : over_samples(data, ambiguity));
}

Model Model::expectation(const Ambiguity& ambiguity) const { return expectation_of(*this, ambiguity); }

void demand_worst_case(const Model& model, std::string_view task) {
  if (WorstExpectation::of(model) == nullptr) return;
  throw InputError(fmt::format("a model of an expectation does not take {}; use the one from which it was made", task));
}

void check_for_expectation(const Options& options) {
  if (options.certify)
    throw InputError("no list of scenarios shows the bound on an expectation; ask for no certificate");
  if (options.method == Method::textbook || options.method == Method::affine)
    throw InputError(
        "the textbook and the affine method are for a worst case; use the exact method for an expectation");
}

}  // namespace seawall
