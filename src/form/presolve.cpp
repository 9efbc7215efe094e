#include "form/presolve.hpp"

#include <utility>

#include "form/budget_set.hpp"
#include "form/classify.hpp"
#include "form/propagate.hpp"

namespace seawall {
namespace {

std::vector<Row>& rows_of(Form& form, Stage stage) { return stage == Stage::uncertain ? form.set : form.recourse; }

void drop_slack(std::vector<Row>& rows, const Box& box) {
  std::erase_if(rows, [&](const Row& row) {
    const Interval reach = range(row.body, box);
    return reach.lower >= -tolerance::rounding && (!row.equation || reach.upper <= tolerance::rounding);
  });
}

bool is_whole(double value) { return std::abs(value - std::round(value)) <= tolerance::rounding / 1000; }

// The value of the pivot's column at which the row is tight.
Linear solved_for(const Linear& body, const Term& pivot) {
  Linear value = (-1 / pivot.coefficient) * body;
  std::erase_if(value.terms, [&](const Term& term) { return term.column == pivot.column; });
  return value;
}

// Whether the column is of the stage and in no product, and stays whole if it is an integer.
class Replaceable {
 public:
  Replaceable(const Form& form, Stage stage) : form_(&form), stage_(stage), factor_(factors_of(form)) {}

  [[nodiscard]] bool by(const Row& row, const Term& pivot) const {
    if (!row.body.products.empty() || form_->stage[pivot.column] != stage_ || factor_[pivot.column]) {
      return false;
    }
    const Linear value = solved_for(row.body.linear, pivot);
    const auto stable = [](const Term& term) { return std::abs(term.coefficient) <= 1e3; };
    const auto whole = [&](const Term& term) { return form_->box[term.column].integer && is_whole(term.coefficient); };
    if (!std::ranges::all_of(value.terms, stable)) return false;
    return !form_->box[pivot.column].integer || (is_whole(value.constant) && std::ranges::all_of(value.terms, whole));
  }

 private:
  const Form* form_;
  Stage stage_;
  std::vector<bool> factor_;
};

// Gathers definitions that do not refer to each other, so that one pass over the form applies them all.
class Batch {
 public:
  explicit Batch(Form& form) : form_(&form), defined_(form.box.size()), used_(form.box.size()) {}

  bool offer(int column, const Linear& value) {
    if (defined_[column] || used_[column] ||
        Bilinear(value).holds([&](int other) -> bool { return defined_[other]; })) {
      return false;
    }
    defined_[column] = true;
    for (const Term& term : value.terms) used_[term.column] = true;
    definitions_.push_back({.column = column, .value = value});
    return true;
  }

  /// The bounds of the columns that go become rows.
  bool apply() {
    for (const auto& [column, value] : definitions_) {
      const Domain& domain = form_->box[column];
      std::vector<Row>& rows = rows_of(*form_, form_->stage[column]);
      if (std::isfinite(domain.lower)) rows.push_back({.body = Linear::of(column) - domain.lower});
      if (std::isfinite(domain.upper)) rows.push_back({.body = domain.upper - Linear::of(column)});
    }
    substitute(*form_, definitions_);
    drop_slack_rows(*form_);
    return !definitions_.empty();
  }

 private:
  Form* form_;
  std::vector<bool> defined_;
  std::vector<bool> used_;
  std::vector<Definition> definitions_;
};

// For each u, the rows of the set that stand in the way of a move in its harmful direction.
std::vector<std::vector<int>> opposing_rows(const Form& form, const std::vector<int>& directions) {
  std::vector<std::vector<int>> rows(form.box.size());
  for (int number = 0; std::cmp_less(number, form.set.size()); ++number) {
    for (const Term& term : form.set[number].body.linear.terms) {
      const double gain = directions[term.column] * term.coefficient;
      if (gain < 0 || (gain > 0 && form.set[number].equation)) rows[term.column].push_back(number);
    }
  }
  return rows;
}

bool push_monotone(Form& form) {
  const std::vector<int> directions = harmful_directions(form);
  const std::vector<std::vector<int>> opposing = opposing_rows(form, directions);
  const Replaceable replaceable(form, Stage::uncertain);
  Batch batch(form);
  for (const int column : form.u) {
    const int sign = directions[column];
    if (sign == 0 || opposing[column].size() > 1) continue;
    const double bound = sign > 0 ? form.box[column].upper : form.box[column].lower;
    if (opposing[column].empty()) {
      batch.offer(column, bound);
      continue;
    }
    const Row& row = form.set[opposing[column].front()];
    const Term pivot{.column = column, .coefficient = row.body.linear.coefficient(column)};
    const Linear limit = solved_for(row.body.linear, pivot);
    const bool row_comes_first = range(sign * (limit - bound), form.box).upper <= tolerance::rounding;
    if (row_comes_first && replaceable.by(row, pivot)) batch.offer(column, limit);
  }
  return batch.apply();
}

// A u that the recourse does not see may as well leave the others all the room it can.
bool fix_unobserved(Form& form) {
  const std::set<int> observed = observed_u(form);
  const std::vector<std::optional<double>> nominal = nominal_values(form);
  Batch batch(form);
  for (const int column : form.u) {
    if (!observed.contains(column) && nominal[column]) batch.offer(column, nominal[column].value());
  }
  return batch.apply();
}

// So may a whole part of the set, at any of its members.
bool fix_unobserved_parts(Form& form, Solver& solver) {
  const std::set<int> observed = observed_u(form);
  if (observed.size() == form.u.size()) return false;
  const std::vector<int> seen = tied_to(form, {observed.begin(), observed.end()}, [](int) { return true; });
  const auto is_seen = [&](int column) { return std::ranges::binary_search(seen, column); };
  std::vector<int> unseen = form.u;
  std::erase_if(unseen, is_seen);
  if (unseen.empty()) return false;
  const auto [program, binding] = Subproblem(form, {&form.u}, {&form.set});
  const Solution member = solver.solve(program);
  if (!member.solved()) return false;
  std::erase_if(form.set, [&](const Row& row) { return !row.body.holds(is_seen); });
  form = fixed(std::move(form), unseen, values_of(binding, member.values));
  return true;
}

// A row that ties several continuous u together is what keeps them from their limits, so it is worth an LP.
bool drop_implied_row(Form& form, Solver& solver) {
  constexpr int most_tries = 20;
  int tries = 0;
  for (auto row = form.set.begin(); row != form.set.end() && tries < most_tries; ++row) {
    const auto continuous = [&](const Term& term) { return !form.box[term.column].integer; };
    if (row->equation || std::ranges::count_if(row->body.linear.terms, continuous) < 2) continue;
    ++tries;
    const std::vector<Row> before(form.set.begin(), row);
    const std::vector<Row> after(row + 1, form.set.end());
    auto [program, binding] = Subproblem(form, {&form.u}, {&before, &after});
    program.relax();
    program.minimize(embed(program, row->body, binding));
    const Solution least = solver.solve(program);
    if (least.solved() && least.bound >= 0) {
      form.set.erase(row);
      return true;
    }
  }
  return false;
}

}  // namespace

void eliminate_equations(Form& form, Stage stage) {
  const Replaceable replaceable(form, stage);
  for (bool changed = true; changed;) {
    std::vector<int> mentions(form.box.size());
    for (const Row& row : rows_of(form, stage)) {
      for (const Term& term : row.body.linear.terms) ++mentions[term.column];
    }
    Batch batch(form);
    for (Row& row : rows_of(form, stage)) {
      if (!row.equation) continue;
      std::vector<Term> pivots = row.body.linear.terms;
      std::ranges::stable_sort(pivots, {}, [&](const Term& term) { return mentions[term.column]; });
      const auto pivot = std::ranges::find_if(pivots, [&](const Term& term) { return replaceable.by(row, term); });
      if (pivot != pivots.end() && batch.offer(pivot->column, solved_for(row.body.linear, *pivot))) row = {};
    }
    changed = batch.apply();
  }
}

void drop_slack_rows(Form& form) { drop_slack(form.set, form.box); }

void presolve(Form& form, Solver& solver) {
  do {
    eliminate_equations(form, Stage::uncertain);
    propagate(form.box, form.set, form.u);
    for (const int column : form.u) {
      if (range(form.box[column]).width() <= tolerance::rounding) form.box[column].upper = form.box[column].lower;
    }
    remove_fixed(form);
    drop_slack_rows(form);
  } while (push_monotone(form) || fix_unobserved(form) || fix_unobserved_parts(form, solver) ||
           drop_implied_row(form, solver));
  presolve_recourse(form);
}

void presolve_recourse(Form& form) {
  // Other implied bounds are left out: each would be one more row for a policy to keep.
  Box implied = form.box;
  propagate(implied, form.recourse, form.y);
  for (const int column : form.y) {
    if (implied[column].lower == implied[column].upper) form.box[column] = implied[column];
  }
  remove_fixed(form);
  std::vector<Row> plain_bounds = form.recourse;
  std::erase_if(plain_bounds,
                [](const Row& row) { return row.body.linear.terms.size() != 1 || !row.body.products.empty(); });
  propagate(form.box, plain_bounds, form.y);
  remove_fixed(form);
  drop_slack(form.recourse, form.box);
}

void replace_huge_bounds(Form& form, const Box& stand_in) {
  for (const int column : form.y) {
    Domain& own = form.box[column];
    if (std::isfinite(own.upper) && own.upper > tolerance::huge)
      own.upper = std::clamp(stand_in[column].upper, own.lower, own.upper);
    if (std::isfinite(own.lower) && own.lower < -tolerance::huge)
      own.lower = std::clamp(stand_in[column].lower, own.lower, own.upper);
  }
}

void replace_huge_bounds(Form& form, const Point& response) {
  Box around(form.box.size());
  for (const int column : form.y) {
    const double radius = std::max(tolerance::huge / 10, 4 * std::abs(response[column]));
    around[column] = {.lower = -radius, .upper = radius};
  }
  replace_huge_bounds(form, around);
}

Form linear_recourse(const Form& at_x, const Point& response) {
  Form form = fixed(at_x, at_x.integers(at_x.y), response);
  presolve_recourse(form);
  replace_huge_bounds(form, response);
  remove_fixed(form);
  return form;
}

}  // namespace seawall
