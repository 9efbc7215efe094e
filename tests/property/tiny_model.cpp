#include "property/tiny_model.hpp"

#include <cmath>
#include <sstream>
#include <tuple>

#include "property/dice.hpp"

namespace tiny {
namespace {

class Generator {
 public:
  Generator(Class kind, std::uint32_t seed) : kind_(kind), dice_(seed) {}

  Model make() {
    add_first_stage();
    add_set();
    add_recourse();
    if (kind_.products) add_products();
    if (dice_.chance(30)) model_.cost.push_back({.coefficient = 1.0 * dice_.nonzero(-3, 3), .first = dice_.pick(u_)});
    if (dice_.chance(30)) model_.constant = dice_.roll(-50, 50);
    model_.maximize = dice_.chance(25);
    return model_;
  }

 private:
  int add(const char* stem, Kind kind, bool integer, double lower, double upper) {
    const int index = static_cast<int>(model_.variables.size());
    model_.variables.push_back(
        {.name = stem + std::to_string(index), .kind = kind, .integer = integer, .lower = lower, .upper = upper});
    return index;
  }

  void sprinkle(std::vector<Term>& terms, const std::vector<int>& variables, int percent, int least, int most) {
    for (const int variable : variables) {
      if (dice_.chance(percent)) terms.push_back({.coefficient = 1.0 * dice_.nonzero(least, most), .first = variable});
    }
  }

  [[nodiscard]] bool is_integer(int variable) const { return model_.variables[variable].integer; }

  void add_first_stage() {
    const bool continuous = kind_.dependence == Dependence::continuous || dice_.chance(30);
    x_ = {add("x", Kind::x, true, 0, 1), add("x", Kind::x, true, dice_.chance(20) ? -1 : 0, 1)};
    x_.push_back(add("x", Kind::x, !continuous, dice_.chance(20) ? -2 : 0, dice_.roll(2, 4)));
    // Some masters are for binary decisions alone.
    const bool all_binary = !continuous && dice_.chance(30);
    for (const int column : all_binary ? x_ : std::vector<int>())
      std::tie(model_.variables[column].lower, model_.variables[column].upper) = std::pair(0, 1);
    sprinkle(model_.cost, x_, 90, -2, 9);
    Row budget{.terms = {}, .upper = 1.0 * dice_.roll(4, 12)};
    sprinkle(budget.terms, x_, 100, 1, 3);
    if (!all_binary && dice_.chance(15)) {
      model_.variables[x_.back()].hides_upper = true;
      model_.cost.push_back({.coefficient = 3, .first = x_.back()});
      if (dice_.chance(50) && !kind_.products) budget.terms.pop_back();
    }
    model_.rows.push_back(budget);
  }

  void add_set() {
    const int continuous = kind_.set == Set::integer ? 0 : dice_.roll(1, 2);
    const int integers = kind_.set == Set::polytope ? 0 : dice_.roll(1, 2) + (kind_.set == Set::integer ? 1 : 0);
    for (int k = 0; k < continuous; ++k)
      u_.push_back(add("u", Kind::u, false, dice_.chance(25) ? -2 : 0, dice_.roll(2, 6)));
    for (int k = 0; k < integers; ++k)
      u_.push_back(add("u", Kind::u, true, dice_.chance(15) ? -1 : 0, dice_.roll(1, 2)));
    std::vector<int> shaping = x_;
    if (kind_.dependence != Dependence::continuous && !is_integer(x_.back())) shaping.pop_back();
    for (int count = dice_.roll(1, 3); count > 0; --count) {
      Row row{.terms = {}, .in_set = true};
      while (row.terms.empty()) sprinkle(row.terms, u_, 70, -1, 3);
      if (kind_.dependence != Dependence::fixed) sprinkle(row.terms, shaping, 60, -2, 2);
      if (kind_.dependence == Dependence::left) add_product(row.terms, x_, false);
      const int shape = dice_.roll(1, 20);
      row.upper = dice_.roll(3, 9);
      if (shape <= 2) row.lower = row.upper = dice_.roll(1, 3);
      if (shape == 3 || shape == 4) row = {.terms = row.terms, .lower = 1.0 * dice_.roll(0, 2), .in_set = true};
      if (shape == 5) row.lower = row.upper - dice_.roll(1, 6);
      model_.rows.push_back(row);
    }
    if (dice_.chance(15)) {
      Variable& limited = model_.variables[u_.front()];
      limited.hides_upper = true;
      const double other_lower = model_.variables[u_.back()].lower;
      model_.rows.push_back({.terms = {{.coefficient = 1, .first = u_.front()}, {.coefficient = 1, .first = u_.back()}},
                             .upper = limited.upper + other_lower,
                             .in_set = true});
    }
  }

  void add_recourse() {
    if (kind_.recourse != Recourse::absent) {
      for (int k = 0; k < 2; ++k)
        y_.push_back(
            add("y", Kind::y, false, dice_.chance(15) ? -2 : 0, dice_.chance(40) ? dice_.roll(2, 6) : unlimited));
      sprinkle(model_.cost, y_, 100, dice_.chance(10) ? -2 : 1, 6);
    }
    for (int count = kind_.recourse == Recourse::integer ? dice_.roll(1, 2) : 0; count > 0; --count) {
      y_.push_back(add("y", Kind::y, true, dice_.chance(10) ? -1 : 0, dice_.roll(1, 2)));
      sprinkle(model_.cost, {y_.back()}, 100, -1, 9);
    }
    const int extra = y_.empty() ? 0 : dice_.roll(1, 10);
    const int shortage = extra <= 4 ? add("y", Kind::y, false, 0, unlimited) : none;
    if (!y_.empty() && shortage != none)
      model_.cost.push_back({.coefficient = 1.0 * dice_.roll(10, 25), .first = shortage});
    first_need_ = static_cast<int>(model_.rows.size());
    for (int count = y_.empty() ? 1 : dice_.roll(2, 3); count > 0; --count) {
      Row row{.terms = {}, .lower = 1.0 * (y_.empty() ? dice_.roll(-8, 0) : dice_.roll(-2, 5))};
      while (row.terms.empty() && !y_.empty()) sprinkle(row.terms, y_, 70, -1, 4);
      sprinkle(row.terms, x_, 60, -1, 3);
      sprinkle(row.terms, u_, 70, -4, 2);
      if (shortage != none) row.terms.push_back({.coefficient = 1, .first = shortage});
      model_.rows.push_back(row);
    }
    needs_ = static_cast<int>(model_.rows.size()) - first_need_;
    if (kind_.recourse == Recourse::integer && dice_.chance(50)) add_condition();
    if (extra >= 8) add_balance(extra == 10);
    if (dice_.chance(15)) {
      model_.rows.push_back(
          {.terms = {{.coefficient = 2, .first = dice_.pick(x_)}, {.coefficient = -1, .first = dice_.pick(u_)}},
           .lower = 1.0 * dice_.roll(-4, -1)});
    }
  }

  // An integer response that only some scenarios allow makes the cost jump, and the worst case a supremum.
  void add_condition() {
    Row row{.terms = {{.coefficient = -1.0 * dice_.roll(2, 5), .first = y_.back()}}, .lower = 1.0 * dice_.roll(-3, 0)};
    sprinkle(row.terms, {dice_.pick(u_), x_.back()}, 90, -1, 2);
    model_.rows.push_back(row);
    model_.cost.push_back({.coefficient = -1.0 * dice_.roll(0, 20), .first = y_.back()});
  }

  void add_balance(bool bounded) {
    const int surplus = bounded ? add("y", Kind::y, false, -6, 6) : add("y", Kind::y, false, -unlimited, unlimited);
    model_.cost.push_back({.coefficient = 1.0 * dice_.nonzero(-1, 2), .first = surplus});
    Row row{.terms = {{.coefficient = 2, .first = surplus}, {.coefficient = -1, .first = dice_.pick(y_)}}};
    sprinkle(row.terms, {dice_.pick(u_), dice_.pick(x_)}, 100, -3, 2);
    row.lower = row.upper = dice_.roll(-3, 3);
    model_.rows.push_back(row);
  }

  void add_product(std::vector<Term>& terms, const std::vector<int>& partners, bool any_pair) {
    const int partner = dice_.pick(partners);
    const int cause = dice_.pick(u_);
    const bool bounded = std::isfinite(model_.variables[partner].upper);
    const bool needs_no_bound = kind_.dependence == Dependence::fixed && is_integer(cause);
    if ((bounded || needs_no_bound) && (any_pair || is_integer(partner) || is_integer(cause))) {
      terms.push_back({.coefficient = 1.0 * dice_.nonzero(-2, 2), .first = partner, .second = cause});
    }
  }

  void add_products() {
    const auto add_to = [&](std::vector<Term>& terms) {
      if (dice_.chance(60)) add_product(terms, x_, kind_.dependence == Dependence::fixed);
      if (!y_.empty() && dice_.chance(60)) add_product(terms, y_, false);
    };
    // Now and then only the costs are uncertain.
    const bool costs_only = dice_.chance(20);
    for (int k = first_need_; k < first_need_ + needs_; ++k) {
      std::vector<Term>& terms = model_.rows[k].terms;
      if (!costs_only) add_to(terms);
      if (costs_only)
        std::erase_if(terms, [&](const Term& term) { return model_.variables[term.first].kind == Kind::u; });
    }
    for (int count = costs_only ? 3 : 1; count > 0; --count) add_to(model_.cost);
  }

  Class kind_;
  Dice dice_;
  Model model_;
  std::vector<int> x_;
  std::vector<int> u_;
  std::vector<int> y_;
  int first_need_ = 0;
  int needs_ = 0;
};

void write_terms(std::ostream& out, const Model& model, const Units& units, const std::vector<Term>& terms,
                 double factor, bool objective) {
  for (const Term& term : terms) {
    const bool product = term.second != none;
    const double value =
        factor * term.coefficient / units.variables[term.first] / (product ? units.variables[term.second] : 1);
    if (!product) {
      out << ' ' << value << ' ' << model.variables[term.first].name;
      continue;
    }
    out << " + [ " << (objective ? 2 : 1) * value << ' ' << model.variables[term.first].name << " * "
        << model.variables[term.second].name << (objective ? " ] / 2" : " ]");
  }
}

}  // namespace

Model random_model(Class kind, std::uint32_t seed) { return Generator(kind, seed).make(); }

Units random_units(const Model& model, int decades, std::uint32_t seed) {
  Dice dice(seed);
  const auto power = [&] { return std::pow(10.0, dice.roll(-decades, decades)); };
  Units units{.rows = {}, .variables = {}, .cost = power()};
  while (units.rows.size() < model.rows.size()) units.rows.push_back(power());
  for (const Variable& variable : model.variables) units.variables.push_back(variable.integer ? 1 : power());
  return units;
}

std::string lp_text(const Model& model, const Units& units) {
  std::ostringstream out;
  out.precision(15);
  out << std::showpos;
  for (const Variable& variable : model.variables) {
    if (variable.kind != Kind::x)
      out << (variable.kind == Kind::u ? "\\ @uncertain " : "\\ @recourse ") << variable.name << '\n';
  }
  const double cost_factor = (model.maximize ? -1 : 1) * units.cost;
  out << (model.maximize ? "Maximize\n" : "Minimize\n") << " total: " << cost_factor * model.constant;
  write_terms(out, model, units, model.cost, cost_factor, true);
  out << "\nSubject To\n";
  for (std::size_t k = 0; k < model.rows.size(); ++k) {
    const Row& row = model.rows[k];
    const std::string name = "row" + std::to_string(k);
    out << (row.in_set ? "\\ @set " : "\\ @robust ") << name << "\n " << name << ": " << units.rows[k] * row.lower
        << " <= 0";
    write_terms(out, model, units, row.terms, units.rows[k], false);
    out << " <= " << units.rows[k] * row.upper << '\n';
  }
  out << "Bounds\n";
  std::string integers;
  for (std::size_t k = 0; k < model.variables.size(); ++k) {
    const Variable& variable = model.variables[k];
    out << ' ' << units.variables[k] * variable.lower << " <= " << variable.name << " <= "
        << units.variables[k] * (variable.hides_upper ? units.no_bound : std::min(variable.upper, units.no_bound))
        << '\n';
    if (variable.integer) integers += ' ' + variable.name;
  }
  out << "Generals\n" << integers << "\nEnd\n";
  return out.str();
}

}  // namespace tiny
