#include "form/presolve.hpp"

#include <iterator>
#include <map>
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

// The columns that are of the stage and in no product, and that stay whole if they are integers.
class Replaceable {
 public:
  Replaceable(const Form& form, Stage stage) : form_(&form), stage_(stage), factor_(factors_of(form)) {}

  /// The terms for which the row may be solved.
  [[nodiscard]] std::vector<Term> by(const Row& row) const {
    const Linear& body = row.body.linear;
    if (!row.body.products.empty() || body.terms.empty()) return {};
    const auto size_of = [](const Term& term) { return std::abs(term.coefficient); };
    const double least = size_of(std::ranges::min(body.terms, {}, size_of));
    const double largest = size_of(std::ranges::max(body.terms, {}, size_of));
    // Only the least coefficient can divide all the others.
    const bool least_divides_all =
        is_whole(body.constant / least) && std::ranges::all_of(body.terms, [&](const Term& term) {
          return form_->box[term.column].integer && is_whole(term.coefficient / least);
        });
    constexpr double most_growth = 1e3;
    std::vector<Term> pivots;
    std::ranges::copy_if(body.terms, std::back_inserter(pivots), [&](const Term& term) {
      return form_->stage[term.column] == stage_ && !factor_[term.column] && largest <= most_growth * size_of(term) &&
             (!form_->box[term.column].integer || (least_divides_all && size_of(term) == least));
    });
    return pivots;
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

double harmful_bound(const Domain& domain, int direction) { return direction > 0 ? domain.upper : domain.lower; }

// Of the u that this row alone opposes, the first that always meets it before its own bound. A second could not join
// the same batch.
std::optional<Definition> pushed_against(const Form& form, const Row& row, const std::vector<Term>& pivots,
                                         const std::vector<int>& directions) {
  const Interval reach = range(row.body.linear, form.box);
  const auto uses_up_row = [&](const Term& term) {
    const double room = directions[term.column] * term.coefficient < 0 ? reach.upper : -reach.lower;
    return room <= std::abs(term.coefficient) * (range(form.box[term.column]).width() + tolerance::rounding);
  };
  const auto pivot = std::ranges::find_if(pivots, uses_up_row);
  if (pivot == pivots.end()) return std::nullopt;
  // Confirmed without the pivot's own range, which may be large enough to hide the rest.
  const int sign = directions[pivot->column];
  Linear limit = solved_for(row.body.linear, *pivot);
  const Linear excess = sign * (limit - harmful_bound(form.box[pivot->column], sign));
  if (!(range(excess, form.box).upper <= tolerance::rounding)) return std::nullopt;
  return Definition{.column = pivot->column, .value = std::move(limit)};
}

bool push_monotone(Form& form) {
  const std::vector<int> directions = harmful_directions(form);
  const std::vector<std::vector<int>> opposing = opposing_rows(form, directions);
  const Replaceable replaceable(form, Stage::uncertain);
  std::map<int, Linear> limits;
  for (const int column : form.u) {
    if (directions[column] != 0 && opposing[column].empty())
      limits[column] = harmful_bound(form.box[column], directions[column]);
  }
  for (int number = 0; std::cmp_less(number, form.set.size()); ++number) {
    std::vector<Term> pivots = replaceable.by(form.set[number]);
    std::erase_if(pivots, [&](const Term& term) {
      return opposing[term.column].size() != 1 || opposing[term.column].front() != number;
    });
    if (std::optional<Definition> pushed = pushed_against(form, form.set[number], pivots, directions))
      limits[pushed->column] = std::move(pushed->value);
  }
  Batch batch(form);
  for (const auto& [column, limit] : limits) batch.offer(column, limit);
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

// Takes out each y that is forced to one value, and each row that only bounds a y or cannot fail.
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
      const std::vector<Term> pivots = replaceable.by(row);
      const auto pivot = std::ranges::min_element(pivots, {}, [&](const Term& term) { return mentions[term.column]; });
      if (pivot != pivots.end() && batch.offer(pivot->column, solved_for(row.body.linear, *pivot))) row = {};
    }
    changed = batch.apply();
  }
}

void drop_slack_rows(Form& form) { drop_slack(form.set, form.box); }

void presolve(Form& form, Solver& solver) {
  do {
    solver.stop_if_due();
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
