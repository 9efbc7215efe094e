#include "property/disguises.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "property/dice.hpp"

namespace tiny {
namespace {

int append(Model& model, Kind kind, double lower = 0) {
  const int index = static_cast<int>(model.variables.size());
  model.variables.push_back(
      {.name = "w" + std::to_string(index), .kind = kind, .integer = false, .lower = lower, .upper = unlimited});
  return index;
}

void raise_big_ms(Model& model, const std::vector<int>& gates, double big_m) {
  for (const int gate : gates) {
    Row& row = model.rows[gate];
    row.terms.back().coefficient = std::copysign(big_m, row.terms.back().coefficient);
    if (row.upper > 0) row.upper = big_m;
  }
}

void add_penalties(Model& model, const std::vector<int>& demands, double penalty) {
  for (const int demand : demands) {
    const int shortage = append(model, Kind::y);
    model.rows[demand].terms.push_back({.coefficient = 1, .first = shortage});
    model.cost.push_back({.coefficient = penalty, .first = shortage});
  }
}

// The row `terms <= upper`, with a price on its slack.
void price_slack(Model& model, const Row& row, double price) {
  for (const Term& term : row.terms)
    model.cost.push_back({.coefficient = -price * term.coefficient, .first = term.first});
  model.constant += price * row.upper;
}

void price_lost_load(Model& model, const std::vector<int>& demands, double price) {
  for (const int demand : demands) {
    Row& row = model.rows[demand];
    row.upper = std::exchange(row.lower, -unlimited);
    price_slack(model, row, price);
  }
}

Row mix_of(const Row& first, const Row& second, Dice& dice) {
  Row mix{.terms = {}, .lower = 0, .upper = 0, .in_set = first.in_set};
  for (const Row* row : {&first, &second}) {
    const double weight = dice.nonzero(-99, 99) / 10.0;
    for (const Term& term : row->terms) {
      const auto same = std::ranges::find(mix.terms, term.first, &Term::first);
      Term& sum = same == mix.terms.end() ? mix.terms.emplace_back(Term{.coefficient = 0, .first = term.first}) : *same;
      sum.coefficient += weight * term.coefficient;
    }
    mix.upper = mix.lower += weight * row->lower;
  }
  // A modeller writes no term that has cancelled.
  std::erase_if(mix.terms, [](const Term& term) { return std::abs(term.coefficient) < 1e-9; });
  return mix;
}

void add_redundant_equations(Model& model, Dice& dice) {
  for (const bool in_set : {false, true}) {
    std::vector<int> equations;
    for (int number = 0; const Row& row : model.rows) {
      if (row.lower == row.upper && row.in_set == in_set) equations.push_back(number);
      ++number;
    }
    for (int count = 0; count < 3 && equations.size() > 1; ++count) {
      const int first = dice.pick(equations);
      const int second = dice.pick(equations);
      if (first != second) model.rows.push_back(mix_of(model.rows[first], model.rows[second], dice));
    }
  }
}

// Two new u are held to two x by two mixed equations, and the recourse sees those u in their place.
void add_determined(Model& model, Dice& dice) {
  std::vector<int> decisions;
  for (int index = 0; const Variable& variable : model.variables) {
    if (variable.kind == Kind::x && !variable.integer) decisions.push_back(index);
    ++index;
  }
  std::vector<Row> ties;
  for (const int decision : {decisions.front(), decisions.back()}) {
    const int copy = append(model, Kind::u, -unlimited);
    for (Row& row : model.rows) {
      const auto is_recourse = [&](const Term& term) { return model.variables[term.first].kind == Kind::y; };
      if (std::ranges::none_of(row.terms, is_recourse)) continue;
      for (Term& term : row.terms) term.first = term.first == decision ? copy : term.first;
    }
    ties.push_back({.terms = {{.coefficient = 1, .first = copy}, {.coefficient = -1, .first = decision}},
                    .lower = 0,
                    .upper = 0,
                    .in_set = true});
  }
  const Row mix = mix_of(ties[0], ties[1], dice);
  Row other = mix;
  const auto is_parallel = [&] {
    const auto weight = [](const Row& row, const Row& tie) {
      return std::ranges::find(row.terms, tie.terms.front().first, &Term::first)->coefficient;
    };
    return std::abs(weight(mix, ties[0]) * weight(other, ties[1]) - weight(mix, ties[1]) * weight(other, ties[0])) < 1;
  };
  while (is_parallel()) other = mix_of(ties[0], ties[1], dice);
  model.rows.insert(model.rows.end(), {mix, other});
}

void shift(Model& model, Dice& dice) {
  std::vector<double> shifts;
  const double far = std::pow(10.0, dice.roll(3, 6));
  for (Variable& variable : model.variables) {
    const bool moves = std::isfinite(variable.upper - variable.lower) && !variable.integer &&
                       dice.chance(variable.kind == Kind::u ? 80 : 30);
    const double by = shifts.emplace_back(moves ? far : 0);
    variable.lower += by;
    variable.upper += by;
  }
  for (Row& row : model.rows) {
    double by = 0;
    for (const Term& term : row.terms) by += term.coefficient * shifts[term.first];
    row.lower += by;
    row.upper += by;
  }
  for (const Term& term : model.cost) model.constant -= term.coefficient * shifts[term.first];
}

}  // namespace

void add_fine(Model& model, double price) {
  const int is_signed = append(model, Kind::x);
  model.variables.back().integer = true;
  model.variables.back().upper = 1;
  price_slack(model, {.terms = {{.coefficient = 1, .first = is_signed}}, .upper = 1}, price);
}

void add_served_load(Model& model, double price) {
  const auto cause =
      static_cast<int>(std::ranges::find(model.variables, Kind::u, &Variable::kind) - model.variables.begin());
  const int served = append(model, Kind::y);
  model.rows.push_back({.terms = {{.coefficient = 1, .first = served}, {.coefficient = -1, .first = cause}},
                        .upper = -model.variables[cause].lower});
  price_slack(model, model.rows.back(), price);
}

Disguised disguise(const Structured& plain, const std::vector<Disguise>& wanted, std::uint32_t seed) {
  Dice dice(seed);
  const auto has = [&](Disguise one) { return std::ranges::count(wanted, one) > 0; };
  Model model = plain.model;
  if (has(Disguise::big_ms)) raise_big_ms(model, plain.gates, std::pow(10.0, std::min(9, dice.roll(6, 11))));
  // A little of a milder penalty pays in a scenario that is not the worst, which moves the optimum.
  if (has(Disguise::steep)) add_penalties(model, plain.demands, std::pow(10.0, dice.roll(7, 11)));
  if (has(Disguise::served)) price_lost_load(model, plain.demands, std::pow(10.0, dice.roll(7, 9)));
  if (has(Disguise::fine)) add_fine(model, std::pow(10.0, dice.roll(6, 10)));
  if (has(Disguise::determined)) add_determined(model, dice);
  if (has(Disguise::redundant)) add_redundant_equations(model, dice);
  // A file has too few digits for a steep price on a large value.
  if (has(Disguise::shifts) && !has(Disguise::served)) shift(model, dice);
  Units units = random_units(model, has(Disguise::units) ? 3 : 0, seed);
  if (has(Disguise::loose)) units.no_bound = dice.chance(50) ? 1e7 : 1e9;
  return {.model = std::move(model), .units = std::move(units)};
}

}  // namespace tiny
