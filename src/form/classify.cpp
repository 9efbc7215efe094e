#include "form/classify.hpp"

#include <map>
#include <set>
#include <utility>

#include "mip/partition.hpp"
#include "mip/tolerances.hpp"

namespace seawall {

bool set_depends_on_decision(const Form& form) { return form.holds(form.set, Stage::first_stage); }

std::vector<int> decisions_in_set(const Form& form) {
  std::vector<bool> is_held(form.box.size());
  for (const Row& row : form.set) row.body.differentiate([&](int column, const Linear&) { is_held[column] = true; });
  std::vector<int> columns = form.x;
  std::erase_if(columns, [&](int column) { return !is_held[column]; });
  return columns;
}

bool has_integer_recourse(const Form& form) { return !form.integers(form.y).empty(); }

std::vector<bool> factors_of(const Form& form) {
  std::vector<bool> factor(form.box.size());
  form.each_body([&](const Bilinear& body) {
    for (const Product& term : body.products) factor[term.left] = factor[term.right] = true;
  });
  return factor;
}

std::vector<std::vector<int>> recourse_rows_of(const Form& form) {
  std::vector<std::vector<int>> rows_of(form.box.size());
  for (int number = 0; const Row& row : form.recourse) {
    for (const Term& term : row.body.linear.terms) rows_of[term.column].push_back(number);
    ++number;
  }
  return rows_of;
}

std::set<int> u_in_recourse_rows(const Form& form) {
  std::set<int> observed;
  for (const Row& row : form.recourse) {
    row.body.differentiate([&](int column, const Linear&) {
      if (form.stage[column] == Stage::uncertain) observed.insert(column);
    });
  }
  return observed;
}

std::set<int> observed_u(const Form& form) {
  std::set<int> observed = u_in_recourse_rows(form);
  form.cost.differentiate([&](int column, const Linear&) {
    if (form.stage[column] == Stage::uncertain) observed.insert(column);
  });
  return observed;
}

bool meets(const Point& point, const Row& row) { return row.violation(point) <= tolerance::solver; }

bool is_in_set(const Form& form, const Point& point) {
  return std::ranges::all_of(form.set, [&](const Row& row) { return meets(point, row); });
}

bool is_in_box(const Form& form, const std::vector<int>& columns, const Point& point) {
  return std::ranges::all_of(columns, [&](int column) {
    const auto [lower, upper, integer] = form.box[column];
    const double value = point[column];
    return std::abs(value - std::clamp(integer ? std::round(value) : value, lower, upper)) <= tolerance::solver;
  });
}

bool is_robust_row(const Form& form, const Row& row) {
  return form.holds(row.body, Stage::uncertain) && !form.holds(row.body, Stage::recourse);
}

std::vector<Row> robust_rows(const Form& form) {
  std::vector<Row> rows;
  std::ranges::copy_if(form.recourse, std::back_inserter(rows),
                       [&](const Row& row) { return is_robust_row(form, row); });
  return inequalities(rows);
}

std::vector<int> tied_to(const Form& form, const std::vector<int>& columns, const std::function<bool(int)>& test) {
  Partition partition(form.box.size());
  int first = -1;
  const auto tie = [&](int column) {
    if (form.stage[column] == Stage::uncertain && test(column))
      partition.join(column, first = first < 0 ? column : first);
  };
  for (const Row& row : form.set) {
    first = -1;
    row.body.differentiate([&](int column, const Linear&) { tie(column); });
  }
  for (const Ball& ball : form.balls) {
    first = -1;
    ball.each_column(tie);
  }
  std::set<int> roots;
  for (const int column : columns) roots.insert(partition.root(column));
  std::vector<int> tied = form.u;
  std::erase_if(tied, [&](int column) { return !test(column) || !roots.contains(partition.root(column)); });
  return tied;
}

bool is_static(const Form& form) {
  const auto ties_y_to_u = [&](const Row& row) {
    return form.holds(row.body, Stage::uncertain) && !is_robust_row(form, row);
  };
  if (std::ranges::any_of(form.recourse, ties_y_to_u)) return false;
  if (!multiplies_y(form, form.cost)) return true;
  std::vector<int> in_cost;
  form.cost.differentiate([&](int column, const Linear&) { in_cost.push_back(column); });
  return !has_integer_recourse(form) && form.integers(tied_to(form, in_cost, [](int) { return true; })).empty();
}

bool is_convex_with_integers_held(const Form& at_x) {
  bool is_convex = true;
  at_x.each_body([&](const Bilinear& body) { is_convex = is_convex && !has_continuous_product(at_x, body); });
  return is_convex;
}

// The least over several integer responses is not convex, so it may peak anywhere.
bool has_worst_case_at_vertex(const Form& at_x) {
  return at_x.continuous(at_x.u).empty() || (!has_integer_recourse(at_x) && is_convex_with_integers_held(at_x));
}

std::optional<int> unbounded_factor(const Form& form) {
  const std::vector<bool> factor = factors_of(form);
  const auto found =
      std::ranges::find_if(form.y, [&](int column) { return factor[column] && !range(form.box[column]).finite(); });
  return found == form.y.end() ? std::nullopt : std::optional(*found);
}

bool worst_case_may_be_no_vertex(const Form& form) {
  return has_integer_recourse(form) && !form.continuous(form.u).empty();
}

std::vector<int> columns_that_need_bounds(const Form& form) {
  const bool depends = set_depends_on_decision(form);
  // Then a cut compares several pieces, and each holds the x of the recourse rows.
  const bool several_pieces = depends && worst_case_may_be_no_vertex(form);
  if (!depends && is_static(form)) return {};
  std::set<int> needed;
  const auto scan = [&](const Bilinear& body, bool every_x) {
    for (const Term& term : body.linear.terms) {
      if (every_x && form.stage[term.column] == Stage::first_stage) needed.insert(term.column);
    }
    for (const Product& term : body.products) {
      const int factor = form.stage[term.left] == Stage::uncertain ? term.right : term.left;
      if (depends || form.stage[factor] == Stage::recourse) needed.insert(factor);
    }
  };
  for (const Row& row : form.set) scan(row.body, true);
  for (const Row& row : form.recourse) scan(row.body, several_pieces);
  scan(form.cost, false);
  return {needed.begin(), needed.end()};
}

bool has_bounds_for_parametric_cuts(const Form& form) {
  const auto unbounded_x = [&](int column) {
    return form.stage[column] == Stage::first_stage && !range(form.box[column]).finite();
  };
  const auto is_bounded = [&](const Product& term) { return !unbounded_x(term.left) && !unbounded_x(term.right); };
  return !unbounded_factor(form) && std::ranges::all_of(form.cost.products, is_bounded) &&
         std::ranges::none_of(form.recourse, [&](const Row& row) { return row.body.holds(unbounded_x); });
}

bool has_integer_factor(const Form& form, const Product& term) {
  return form.box[term.left].integer || form.box[term.right].integer;
}

bool multiplies_y(const Form& form, const Bilinear& body) {
  return std::ranges::any_of(body.products, [&](const Product& term) {
    return std::max(form.stage[term.left], form.stage[term.right]) == Stage::recourse;
  });
}

bool multiplies_y(const Form& form) {
  const auto has_product = [&](const Bilinear& body) { return multiplies_y(form, body); };
  return has_product(form.cost) || std::ranges::any_of(form.recourse, has_product, &Row::body);
}

bool has_continuous_product(const Form& form, const Bilinear& body) {
  return !std::ranges::all_of(body.products, [&](const Product& term) { return has_integer_factor(form, term); });
}

std::vector<int> harmful_directions(const Form& form) {
  std::vector<bool> rise_can_help(form.box.size());
  std::vector<bool> fall_can_help(form.box.size());
  const auto scan = [&](const Bilinear& comfort) {
    comfort.differentiate([&](int column, const Linear& slope) {
      const Interval reach = range(slope, form.box);
      if (reach.upper > 0) rise_can_help[column] = true;
      if (reach.lower < 0) fall_can_help[column] = true;
    });
  };
  for (const Row& row : inequalities(form.recourse)) scan(row.body);
  scan(-1 * form.cost);
  std::vector<int> directions(form.box.size());
  for (const int column : form.u)
    directions[column] = (fall_can_help[column] ? 1 : 0) - (rise_can_help[column] ? 1 : 0);
  return directions;
}

std::vector<int> helpful_directions(const Form& form) {
  std::vector<bool> rise_can_help(form.box.size());
  std::vector<bool> fall_can_help(form.box.size());
  for (const Row& row : inequalities(form.recourse)) {
    std::map<int, Linear> slopes;
    row.body.differentiate([&](int column, const Linear& slope) {
      if (form.stage[column] == Stage::first_stage) slopes[column] += slope;
    });
    for (const auto& [column, slope] : slopes) {
      const Interval reach = range(slope, form.box);
      if (reach.upper > 0) rise_can_help[column] = true;
      if (reach.lower < 0) fall_can_help[column] = true;
    }
  }
  std::vector<int> directions(form.box.size());
  for (const int column : form.x)
    directions[column] = (rise_can_help[column] ? 1 : 0) - (fall_can_help[column] ? 1 : 0);
  return directions;
}

Linear harm(const Form& form) {
  const std::vector<int> directions = harmful_directions(form);
  Linear total;
  for (const int column : form.u) total.add(Linear::of(column), directions[column] * form.unit[column]);
  return total;
}

}  // namespace seawall
