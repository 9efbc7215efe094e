// Checkpoints and sweeps know the variant by its fingerprint, so its rows and columns must keep their order.
#include "transforms/expectation.hpp"

#include <fmt/format.h>

#include <bit>
#include <span>
#include <utility>

#include "form/propagate.hpp"
#include "model/model_parts.hpp"

namespace seawall {
namespace {

constexpr const char* radius_name = "probability.radius";
constexpr Interval is_zero{};
constexpr Interval not_negative{.upper = infinity};
constexpr Interval not_positive{.lower = -infinity};

Linear declare(ModelData& model, const std::string& name, Stage stage, Domain domain) {
  return Linear::of(model.column_by_name.at(model.add_variable(name, stage, domain).name()));
}

void require(ModelData& model, Bilinear body, Interval sense, std::string name = "", Owner owner = Owner::planner) {
  model.add_row(
      {.name = std::move(name), .body = std::move(body), .lower = sense.lower, .upper = sense.upper, .owner = owner});
}

std::vector<Linear> add_costs(ExtensiveForm& form, const std::vector<std::string>& labels, Stage stage) {
  std::vector<Linear> costs;
  for (std::size_t k = 0; k < labels.size(); ++k) {
    costs.push_back(declare(form.model, cost_name(labels[k]), stage, {.lower = -infinity}));
    require(form.model, costs[k] - form.costs[k], is_zero, cost_name(labels[k]));
  }
  return costs;
}

// Each probability moves up or down, and stays between 0 and 1.
std::vector<Linear> add_probabilities(ModelData& model, const Expectation& expectation, const Linear& radius) {
  const auto& [nominal, own_radius, norm, tail] = expectation.ambiguity;
  const std::vector<std::string>& labels = expectation.scenarios.labels;
  std::vector<Linear> chances(nominal.begin(), nominal.end());
  std::vector<Linear> distances(norm == 1 ? 1 : labels.size(), -radius);
  Linear balance;
  for (const auto& [stem, sign] : {std::pair("probability.up", 1), std::pair("probability.down", -1)}) {
    for (std::size_t k = 0; k < labels.size(); ++k) {
      const double room = sign > 0 ? 1 - nominal[k] : nominal[k];
      const Linear change = declare(model, indexed_by(stem, labels[k]), Stage::uncertain, {.upper = room});
      chances[k].add(change, sign);
      balance.add(change, sign);
      distances[norm == 1 ? 0 : k] += change;
    }
  }
  for (std::size_t k = 0; k < distances.size(); ++k) {
    const std::string name = "probability.near";
    require(model, distances[k], not_positive, norm == 1 ? name : indexed_by(name, labels[k]), Owner::adversary);
  }
  require(model, balance, is_zero, "probability.sum", Owner::adversary);
  return chances;
}

// CVaR is the greatest mean under weights that are at most the probabilities over the tail. Each weight is the nominal
// probability plus a shift.
std::vector<Linear> add_shifts(ModelData& model, const Expectation& expectation) {
  std::vector<Linear> shifts;
  for (std::size_t k = 0; k < expectation.scenarios.labels.size() && expectation.ambiguity.tail < 1; ++k) {
    const double nominal = expectation.ambiguity.nominal[k];
    shifts.push_back(declare(model, indexed_by("probability.shift", expectation.scenarios.labels[k]), Stage::uncertain,
                             {.lower = -nominal, .upper = 1 - nominal}));
  }
  return shifts;
}

std::vector<Linear> weights_in_tail(ModelData& model, const Expectation& expectation, std::vector<Linear> shifts,
                                    const std::vector<Linear>& chances) {
  if (shifts.empty()) return chances;
  Linear balance;
  for (std::size_t k = 0; k < shifts.size(); ++k) {
    balance += shifts[k];
    shifts[k] += expectation.ambiguity.nominal[k];
    require(model, expectation.ambiguity.tail * shifts[k] - chances[k], not_positive,
            indexed_by("probability.tail", expectation.scenarios.labels[k]), Owner::adversary);
  }
  require(model, balance, is_zero, "probability.tail", Owner::adversary);
  return shifts;
}

// The price times the excess of an integer decision over its least value, through its binary digits.
Linear excess_times(ModelData& model, int column, Interval values, const Linear& price, double steepest) {
  const std::string stem = "probability.price." + model.name(column);
  const auto count = static_cast<int>(std::bit_width(static_cast<std::uint64_t>(std::max(0.0, values.width()))));
  std::vector<Linear> digits;
  std::vector<Linear> products;
  Linear excess;
  Linear product;
  for (int k = 0; k < count; ++k) {
    digits.push_back(declare(model, fmt::format("{}.digit[{}]", stem, k), Stage::recourse, binary));
    excess.add(digits[k], std::exp2(k));
  }
  for (int k = 0; k < count; ++k) {
    products.push_back(declare(model, fmt::format("{}[{}]", stem, k), Stage::recourse, {}));
    product.add(products[k], std::exp2(k));
  }
  require(model, Linear::of(column) - values.lower - excess, is_zero);
  for (int k = 0; k < count; ++k) require(model, products[k] - steepest * digits[k], not_positive);
  for (int k = 0; k < count; ++k) require(model, products[k] - price, not_positive);
  for (int k = 0; k < count; ++k) require(model, products[k] - price + steepest * (1 - digits[k]), not_negative);
  return product;
}

// The adversary may take any radius, and pays a price for each unit beyond that of the decision. The planner sets that
// price, which is the Lagrange multiplier of the limit. So the set does not move, and only the product of the price and
// the integer decisions needs a big-M. Returns the radius that is taken, and the payment.
std::pair<Linear, Bilinear> price_radius(ExtensiveForm& form, const AmbiguitySet& ambiguity) {
  ModelData& model = form.model;
  // From single rows, since an LP for each scenario would cost more than the solve.
  const Box box = implied_box(standard_form(model));
  const auto range_of = [&](const Linear& sum) {
    for (const Term& term : sum.terms) {
      if (range(box[term.column]).finite()) continue;
      model.refuse(0, "a radius that depends on the decision needs linear costs with bounds, and " +
                          model.name(term.column) + " has none or is in a product; give it a lower and an upper bound");
    }
    return range(sum - sum.constant, box) + Interval{.lower = sum.constant, .upper = sum.constant};
  };
  Interval costs{.lower = infinity, .upper = -infinity};
  for (const Linear& cost : form.costs) {
    const auto [least, most] = range_of(cost);
    costs = {.lower = std::min(costs.lower, least), .upper = std::max(costs.upper, most)};
  }
  const auto [smallest, largest] = range_of(ambiguity.radius);
  // A unit of radius moves this much weight at most, and by concavity no more than 1 / smallest.
  const double moved = (ambiguity.norm == 1 ? 0.5 : 0.5 * static_cast<double>(form.costs.size())) / ambiguity.tail;
  const double steepest = std::min(moved, 1 / std::max(0.0, smallest)) * costs.width();
  const Linear taken = declare(model, radius_name, Stage::uncertain, {.upper = std::max(0.0, largest)});
  const Linear price = declare(model, "probability.price", Stage::first_stage, {.upper = steepest});
  require(model, ambiguity.radius, not_negative, radius_name);
  Bilinear payment = price * taken;
  for (const auto& [column, coefficient] : ambiguity.radius.terms) {
    const Interval values{.lower = std::ceil(box[column].lower), .upper = box[column].upper};
    payment.add(values.lower * price + excess_times(model, column, values, price, steepest), -coefficient);
  }
  payment.add(price, -ambiguity.radius.constant);
  return {taken, payment};
}

// Those of the decision come first. Each side of a range is a row of its own.
void copy_rows(const ModelData& source, std::span<const Binding> bindings, std::span<const std::string> labels,
               ModelData& model) {
  for (const bool varies : {false, true}) {
    for (const Interval sense : {is_zero, not_negative, not_positive}) {
      for (std::size_t k = 0; k < (varies ? bindings.size() : 1); ++k) {
        for (const ModelRow& row : source.rows) {
          const double side = sense.lower == 0 ? row.lower : row.upper;
          if (!is_planners(row) || std::isinf(side) || (row.lower == row.upper) != sense.finite()) continue;
          if (varies != is_of_scenario(source, row)) continue;
          if (row.condition)
            source.refuse(row.line, "row " + row.name + " has an indicator; write it with a big-M instead");
          require(model, compose(row.body, bindings[k]).add(Linear(side), -1), sense,
                  varies ? indexed_by(row.name, labels[k]) : row.name);
        }
      }
    }
  }
}

}  // namespace

ExtensiveForm::ExtensiveForm(const Expectation& expectation, std::size_t first, std::size_t count) {
  const auto& [source, table, ambiguity] = expectation;
  const std::span labels = std::span(table.labels).subspan(first, count);
  Binding decision(source.variables.size());
  for (std::size_t column = 0; const Variable& x : source.variables) {
    decision[column++] = x.stage() == Stage::first_stage ? declare(model, x.name(), x.stage(), x.domain()) : 0;
  }
  std::vector<Binding> bindings(count, decision);
  for (std::size_t k = 0; k < count; ++k) {
    for (std::size_t column = 0; const Variable& y : source.variables) {
      Linear& copy = bindings[k][column++];
      if (y.stage() == Stage::recourse) copy = declare(model, indexed_by(y.name(), labels[k]), y.stage(), y.domain());
    }
    for (std::size_t place = 0; const std::string& name : table.names) {
      bindings[k][source.column_by_name.at(name)] = table.rows[first + k][place++];
    }
  }
  copy_rows(source, bindings, labels, model);

  const auto [decided, later] = ObjectiveParts(source);
  fixed = compose(decided, decision);
  for (const Binding& binding : bindings) {
    const Bilinear cost = compose(later, binding);
    costs.push_back(cost.linear);
    if (cost.products.empty()) continue;
    model.refuse(
        0, "for an expectation the objective must be linear in the recourse; replace its squares by linear pieces");
  }
}

double probability_in(const Values& worst_case, const std::string& label, double nominal) {
  return nominal + worst_case.at(indexed_by("probability.up", label)) -
         worst_case.at(indexed_by("probability.down", label));
}

ModelData static_variant(const Expectation& expectation) {
  const auto& [source, table, ambiguity] = expectation;
  ExtensiveForm form(expectation, 0, table.rows.size());
  const auto [radius, payment] =
      ambiguity.radius.terms.empty() ? std::pair(ambiguity.radius, Bilinear()) : price_radius(form, ambiguity);
  const std::vector<Linear> shifts = add_shifts(form.model, expectation);
  const std::vector<Linear> costs = add_costs(form, table.labels, Stage::first_stage);
  const std::vector<Linear> weights =
      weights_in_tail(form.model, expectation, shifts, add_probabilities(form.model, expectation, radius));
  Bilinear objective = form.fixed;
  for (std::size_t k = 0; k < costs.size(); ++k) objective.add(weights[k] * costs[k], 1);
  objective.add(payment, source.maximizes ? 1 : -1);
  form.model.set_objective({.name = "objective", .body = std::move(objective)}, source.maximizes);
  return std::move(form.model);
}

ModelData true_model(const Expectation& expectation, const ModelData& variant) {
  ExtensiveForm form(expectation, 0, expectation.scenarios.rows.size());
  add_costs(form, expectation.scenarios.labels, Stage::recourse);
  ModelData& model = form.model;
  // The price and its products become 0.
  Binding binding;
  for (const Variable& variable : variant.variables) {
    if (variable.stage() == Stage::uncertain) model.add_variable(variable.name(), variable.stage(), variable.domain());
    binding.push_back(model.knows(variable.name()) ? Linear::of(model.column_by_name.at(variable.name())) : 0);
  }
  for (const ModelRow& row : variant.rows) {
    if (!is_planners(row)) model.rows.emplace_back(row).substitute(binding);
  }
  if (const Linear& radius = expectation.ambiguity.radius; !radius.terms.empty()) {
    require(model, Linear::of(model.column_by_name.at(radius_name)) - radius, is_zero, radius_name, Owner::adversary);
  }
  model.set_objective({.name = "objective", .body = compose(variant.objective.body, binding)}, variant.maximizes);
  return std::move(model);
}

void keep_within(double radius, Values& scenario) {
  if (!scenario.contains(radius_name)) return;
  const double share = scenario.at(radius_name) > radius ? radius / scenario.at(radius_name) : 1;
  for (const auto& [name, value] : Values(scenario)) {
    if (name.starts_with("probability.")) scenario.set(name, share * value);
  }
  scenario.set(radius_name, radius);
}

}  // namespace seawall
