#include "model/vary.hpp"

#include <fmt/format.h>

#include "seawall/error.hpp"

namespace seawall {
namespace {

PickedNumbers picked_by(const ModelData& model, const Variation& variation) {
  const auto& [rows, columns] = variation.coefficients;
  const std::array patterns{variation.rhs, rows + columns, variation.costs, variation.lower, variation.upper};
  const auto is_given = [](const std::string& text) { return !text.empty(); };
  if (std::ranges::count_if(patterns, is_given) != 1)
    throw InputError("give exactly one of rhs, coefficients, costs, lower and upper");
  const auto* const given = std::ranges::find_if(patterns, is_given);
  const auto kind = static_cast<NumberKind>(given - patterns.begin());
  if (kind == NumberKind::coefficients) return {model, kind, {{.text = rows}}, {{.text = columns}}};
  if (kind == NumberKind::rhs) return {model, kind, {{.text = *given}}, {}};
  return {model, kind, {}, {{.text = *given}}};
}

void check(const Variation& variation, const PickedNumbers& numbers) {
  if (!(variation.by >= 0) || std::isinf(variation.by))
    throw InputError(fmt::format("by is {}; give a share of 0 or more, such as 0.1 for 10%", variation.by));
  if (variation.budget.has_value() + variation.count.has_value() + !variation.budget_of.empty() > 1)
    throw InputError("give only one of budget, count and budget_of");
  if (!(variation.budget.value_or(0) >= 0)) throw InputError("the budget must be 0 or more");
  if (const double count = variation.count.value_or(0); !(count >= 0) || count != std::round(count))
    throw InputError("the count must be a whole number, and 0 or more");
  if (std::ranges::all_of(numbers.all, [](const PickedNumbers::Number& number) { return number.value == 0; }))
    throw InputError("all these numbers are 0, so a share of them is nothing; pick the numbers that should move");
}

// Mistakes that would otherwise end in a plan, and in no complaint.
void warn(ModelData& model, const Variation& variation, const PickedNumbers& numbers) {
  const auto is_positive = [](const PickedNumbers::Number& number) { return number.value > 0; };
  if (variation.direction != Direction::both && std::ranges::none_of(numbers.all, is_positive)) {
    model.warnings.push_back(fmt::format("what is varied is negative ({}), so {} moves it {} 0",
                                         numbers.in_words(model), variation.direction == Direction::up ? "up" : "down",
                                         variation.direction == Direction::up ? "toward" : "away from"));
  }
  if (variation.by >= 2) {
    model.warnings.push_back(fmt::format("{} may move by {:g}%; for {:g}%, the share is {:g}", numbers.in_words(model),
                                         100 * variation.by, variation.by, variation.by / 100));
  }
}

std::string budget_name(const std::string& name) { return name + ".budget"; }

// Its number among the rows.
std::size_t budget_row(const ModelData& model, const std::string& name) {
  const auto row = std::ranges::find(model.rows, budget_name(name), &ModelRow::name);
  if (row != model.rows.end() && row->owner == Owner::adversary) return row - model.rows.begin();
  throw InputError(
      fmt::format("no earlier variation called {} has a budget; give that one its name and a budget", name));
}

std::string set_in_words(const Variation& variation) {
  constexpr std::array ways{"either way", "up", "down"};
  const std::string each =
      fmt::format("{} by {:g}%", ways.at(static_cast<std::size_t>(variation.direction)), 100 * variation.by);
  if (variation.budget) return fmt::format("{}, within a budget of {:g}", each, *variation.budget);
  if (variation.count) return fmt::format("{}, at most {:g} at once", each, *variation.count);
  return each + (variation.budget_of.empty() ? ", each on its own" : ", within the budget of " + variation.budget_of);
}

struct Way {
  const char* word;
  double sign;
  Domain domain;
};

std::vector<Way> ways_of(Direction direction, bool has_budget, bool is_whole) {
  const Domain domain{.upper = 1, .integer = is_whole};
  const Way up{.word = ".up", .sign = 1, .domain = domain};
  const Way down{.word = ".down", .sign = -1, .domain = domain};
  if (direction != Direction::both) return {direction == Direction::up ? up : down};
  if (has_budget) return {up, down};
  return {{.word = ".z", .sign = 1, .domain = {.lower = -1, .upper = 1}}};
}

}  // namespace

void add_deviations(ModelData& model, const std::string& name, const PickedNumbers& numbers, int first,
                    const Variation& variation) {
  check(variation, numbers);
  warn(model, variation, numbers);
  const auto is_integer = [&](int column) { return model.variables[column].domain().integer; };
  std::optional<std::size_t> budget;
  if (!variation.budget_of.empty()) budget = budget_row(model, variation.budget_of);
  const bool is_whole = variation.count || (budget && model.rows[*budget].body.holds(is_integer));
  if (const std::optional<double> limit = variation.budget ? variation.budget : variation.count) {
    budget = model.rows.size();
    model.add_row({.name = budget_name(name.empty() ? model.name(first) : name),
                   .body = {},
                   .upper = *limit,
                   .owner = Owner::adversary});
  }
  const std::vector<Way> ways = ways_of(variation.direction, budget.has_value(), is_whole);
  for (int next = first; const PickedNumbers::Number& number : numbers.all) {
    const int column = next++;
    const double most = variation.by * std::abs(number.value);
    model.set_domain(column, {.lower = number.value - (variation.direction == Direction::up ? 0 : most),
                              .upper = number.value + (variation.direction == Direction::down ? 0 : most)});
    if (most == 0) continue;
    const auto part = [&, own = model.name(column)](const char* word) {
      return std::string(own).insert(name.empty() ? own.size() : name.size(), word);
    };
    Linear nominal = Linear::of(column);
    for (const auto& [word, sign, domain] : ways) {
      const Linear deviation = Linear::of(static_cast<int>(model.variables.size()));
      model.add_variable(part(word), Stage::uncertain, domain);
      nominal.add(deviation, -sign * most);
      if (budget) model.rows[*budget].body.linear += deviation;
    }
    model.add_row({.name = part(".value"),
                   .body = nominal,
                   .lower = number.value,
                   .upper = number.value,
                   .owner = Owner::adversary});
  }
  model.variations.push_back(
      fmt::format("{}{}: {}", name.empty() ? "" : name + ", ", numbers.in_words(model), set_in_words(variation)));
}

std::vector<Variable> vary(ModelData& model, const std::string& name, const Variation& variation) {
  const PickedNumbers numbers = picked_by(model, variation);
  const std::vector<std::string> labels = numbers.labels(model).words;
  const auto first = static_cast<int>(model.variables.size());
  std::vector<Variable> values;
  for (const PickedNumbers::Number& number : numbers.all) {
    const std::string own = name.empty() ? numbers.name_of(model, number) : name + "[" + labels[values.size()] + "]";
    values.push_back(model.add_variable(own, Stage::uncertain, {}));
  }
  numbers.replace(model, first);
  add_deviations(model, name, numbers, first, variation);
  std::ranges::copy_n(model.variables.begin() + first, std::ssize(values), values.begin());
  return values;
}

std::vector<Variable> Model::vary(const std::string& name, const Variation& variation) {
  ModelData changed = changeable();
  std::vector<Variable> values = seawall::vary(changed, name, variation);
  *data_ = std::move(changed);
  return values;
}

}  // namespace seawall
