#include "model/numbers.hpp"

#include <fmt/format.h>

#include <utility>

#include "model/model_parts.hpp"
#include "model/patterns.hpp"
#include "seawall/error.hpp"

namespace seawall {
namespace {

// Each once. A pattern passes over the items that are not open to it, such as the rows of the set.
template <class IsOpen>
std::vector<int> places_of(const NameIndex& names, const std::vector<Pick>& picks, const char* noun,
                           const IsOpen& is_open) {
  std::vector<int> places;
  std::unordered_set<std::size_t> seen;
  const auto take = [&](const std::string& text, std::vector<std::size_t> found) {
    if (found.empty()) throw InputError(text + " " + names.complaint(text, noun));
    std::erase_if(found, std::not_fn(is_open));
    if (found.empty()) throw InputError(text + " belongs to the uncertainty set; name the planner's own " + noun + "s");
    for (const std::size_t place : found) {
      if (seen.insert(place).second) places.push_back(static_cast<int>(place));
    }
  };
  for (const auto& [text, is_exact] : picks) {
    if (is_exact) {
      take(text, names.named(text));
      continue;
    }
    for (const std::string_view pattern : names.patterns_in(text)) take(std::string(pattern), names.matching(pattern));
  }
  return places;
}

std::vector<int> rows_named(const ModelData& model, const std::vector<Pick>& picks) {
  if (picks.empty()) return {};
  const NameIndex names(model.rows, [](const ModelRow& row) -> const std::string& { return row.name; });
  return places_of(names, picks, "row", [&](std::size_t row) { return is_planners(model.rows[row]); });
}

std::vector<int> columns_named(const ModelData& model, const std::vector<Pick>& picks) {
  if (picks.empty()) return {};
  const NameIndex names(model.variables, std::mem_fn(&Variable::name));
  return places_of(names, picks, "variable",
                   [&](std::size_t column) { return model.variables[column].stage() != Stage::uncertain; });
}

// Leaves only the indices, if all names are of one array, and returns its name.
std::string take_array(std::vector<std::string>& names) {
  const std::size_t length = names.front().find_first_of("[(");
  if (length == std::string::npos) return "";
  const std::string opening = names.front().substr(0, length + 1);
  const char closing = opening.back() == '[' ? ']' : ')';
  const auto is_entry = [&](const std::string& name) { return name.starts_with(opening) && name.ends_with(closing); };
  if (!std::ranges::all_of(names, is_entry)) return "";
  for (std::string& name : names) name = name.substr(opening.size(), name.size() - opening.size() - 1);
  return opening.substr(0, length);
}

std::string bound_name(const ModelData& model, int column, NumberKind kind) {
  return model.name(column) + (kind == NumberKind::lower ? ".lower" : ".upper");
}

}  // namespace

PickedNumbers::PickedNumbers(const ModelData& model, NumberKind kind, const std::vector<Pick>& rows,
                             const std::vector<Pick>& columns)
    : kind_(kind), row_names_(rows.empty() ? std::vector<std::string>() : distinct_row_names(model)) {
  const std::vector<int> picked_rows = rows_named(model, rows);
  const std::vector<int> picked_columns = columns_named(model, columns);
  if (kind == NumberKind::rhs) {
    for (const int row : picked_rows) add_right_side(model, row);
  } else if (kind == NumberKind::coefficients) {
    add_coefficients(model, picked_rows, picked_columns);
  } else if (kind == NumberKind::costs) {
    Point costs(model.variables.size());
    for (const Term& term : model.objective.body.linear.terms) costs[term.column] = term.coefficient;
    for (const int column : picked_columns) all.push_back({.row = -1, .column = column, .value = costs[column]});
  } else {
    for (const int column : picked_columns) add_bound(model, column);
  }
  if (all.empty() && kind == NumberKind::coefficients)
    throw InputError("none of these rows holds any of these variables; name the rows first, and then the variables");
  if (all.empty() && picked_rows.empty() && picked_columns.empty()) throw InputError("nothing is picked; name some");
  if (all.empty()) throw InputError("these have no such number that is finite and certain; pick others");
  demand_certain(model);
}

void PickedNumbers::add_right_side(const ModelData& model, int row) {
  const ModelRow& own = model.rows[row];
  if (std::isfinite(own.lower) && std::isfinite(own.upper) && own.lower != own.upper) {
    throw InputError(fmt::format("row {} has two sides, {} and {}; write it as two rows, or leave it out", own.name,
                                 own.lower, own.upper));
  }
  const double side = std::isfinite(own.lower) ? own.lower : own.upper;
  if (std::isfinite(side)) all.push_back({.row = row, .column = -1, .value = side + 0.0});
}

void PickedNumbers::add_coefficients(const ModelData& model, const std::vector<int>& rows,
                                     const std::vector<int>& columns) {
  const std::unordered_set<int> wanted(columns.begin(), columns.end());
  for (const int row : rows) {
    for (const auto& [column, value] : model.rows[row].body.linear.terms) {
      if (wanted.contains(column)) all.push_back({.row = row, .column = column, .value = value});
    }
  }
}

void PickedNumbers::add_bound(const ModelData& model, int column) {
  const Domain domain = model.variables[column].domain();
  const double bound = kind_ == NumberKind::lower ? domain.lower : domain.upper;
  if (std::isfinite(bound)) all.push_back({.row = -1, .column = column, .value = bound});
}

// A right-hand side or a cost that was varied has left a 0 behind, which is not the user's number.
void PickedNumbers::demand_certain(const ModelData& model) const {
  const auto was_varied = [&](int column) { return model.nominal.contains(column); };
  std::unordered_set<int> priced;
  for (const auto& [left, right, coefficient] : model.objective.body.products) {
    if (was_varied(left) || was_varied(right)) priced.insert({left, right});
  }
  for (const Number& number : all) {
    const bool is_side = kind_ == NumberKind::rhs &&
                         std::ranges::any_of(model.rows[number.row].body.linear.terms, was_varied, &Term::column);
    if (number.value != 0 || !(is_side || (kind_ == NumberKind::costs && priced.contains(number.column)))) continue;
    throw InputError(name_of(model, number) + " is uncertain already; narrow the patterns, so that it is varied once");
  }
}

bool PickedNumbers::are_distinct(int Number::* part) const {
  std::unordered_set<int> seen;
  return std::ranges::all_of(all, [&](const Number& one) { return one.*part >= 0 && seen.insert(one.*part).second; });
}

bool PickedNumbers::go_by_row() const { return are_distinct(&Number::row); }

PickedNumbers::Labels PickedNumbers::labels(const ModelData& model) const {
  Labels rows;
  Labels columns;
  for (const Number& number : all) {
    if (number.row >= 0) rows.words.push_back(row_names_[number.row]);
    if (number.column >= 0) columns.words.push_back(model.name(number.column));
  }
  if (!rows.words.empty()) rows.array = take_array(rows.words);
  if (go_by_row()) return rows;
  columns.array = take_array(columns.words);
  if (are_distinct(&Number::column)) return columns;
  for (std::size_t k = 0; k < all.size(); ++k) rows.words[k] += "," + columns.words[k];
  return {.array = "", .words = std::move(rows.words)};
}

std::string PickedNumbers::name_of(const ModelData& model, const Number& number) const {
  if (kind_ == NumberKind::rhs) return row_names_[number.row] + ".rhs";
  if (kind_ == NumberKind::coefficients) return row_names_[number.row] + "." + model.name(number.column);
  return kind_ == NumberKind::costs ? model.name(number.column) + ".cost" : bound_name(model, number.column, kind_);
}

std::string PickedNumbers::in_words(const ModelData& model) const {
  constexpr std::array nouns{"right-hand side", "coefficient", "cost", "lower bound", "upper bound"};
  const auto place = [&](const Number& number) {
    if (number.column < 0) return model.rows[number.row].name;
    return model.name(number.column) + (number.row < 0 ? "" : " in " + model.rows[number.row].name);
  };
  const char* noun = nouns.at(static_cast<std::size_t>(kind_));
  if (all.size() == 1) return fmt::format("the {} of {}", noun, place(all.front()));
  return fmt::format("{} {}s, from that of {} to that of {}", all.size(), noun, place(all.front()), place(all.back()));
}

// The bound becomes a row. A binary stays one.
void PickedNumbers::replace_bound(ModelData& model, const Number& number, const Linear& value) const {
  const bool is_lower = kind_ == NumberKind::lower;
  Domain domain = model.variables[number.column].domain();
  const bool is_binary = domain.integer && domain.lower >= 0 && domain.upper <= 1;
  if (is_lower) domain.lower = is_binary ? 0 : -infinity;
  if (!is_lower) domain.upper = is_binary ? 1 : infinity;
  model.set_domain(number.column, domain);
  model.add_row({.name = bound_name(model, number.column, kind_),
                 .body = Linear::of(number.column) - value,
                 .lower = is_lower ? 0 : -infinity,
                 .upper = is_lower ? infinity : 0});
}

void PickedNumbers::replace(ModelData& model, int first) const {
  std::set<ModelRow*> changed;
  for (int column = first; const Number& number : all) {
    model.nominal[column] = number.value;
    const Linear value = Linear::of(column++);
    if (kind_ == NumberKind::lower || kind_ == NumberKind::upper) {
      replace_bound(model, number, value);
      continue;
    }
    ModelRow& row = number.row < 0 ? model.objective : model.rows[number.row];
    changed.insert(&row);
    if (kind_ == NumberKind::rhs) {
      row.body.linear -= value;
      row.lower -= number.value;
      row.upper -= number.value;
    } else {
      row.body.add((value - number.value) * Linear::of(number.column), 1);
    }
  }
  for (ModelRow* row : changed) row->body.compact();
  warn(model);
}

void PickedNumbers::warn(ModelData& model) const {
  const auto is_outdated = [](const std::string& warning) { return warning.ends_with(nothing_is_uncertain); };
  if (std::erase_if(model.warnings, is_outdated) > 0 &&
      std::ranges::count(model.variables, Stage::recourse, &Variable::stage) == 0) {
    model.warnings.emplace_back(
        "no variable is recourse, so all are decided before the varied numbers are known; if some can wait, name the "
        "others with first_stage");
  }
  const auto cannot_follow = [&](const Number& number) {
    const ModelRow& row = number.row < 0 ? model.objective : model.rows[number.row];
    return row.lower == row.upper && !model.holds(row, Stage::recourse);
  };
  if (const auto number = std::ranges::find_if(all, cannot_follow); number != all.end()) {
    model.warnings.push_back(fmt::format(
        "the equation {} is varied but holds no recourse, so it can hardly hold in every scenario; name the decision "
        "with first_stage, so that the other variables may respond",
        model.rows[number->row].name));
  }
}

}  // namespace seawall
