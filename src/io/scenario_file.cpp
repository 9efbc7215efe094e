#include "io/scenario_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <span>

#include "io/encoding.hpp"
#include "io/table.hpp"
#include "io/text.hpp"
#include "seawall/files.hpp"
#include "tasks/model_parts.hpp"

namespace seawall {
namespace {

// A heading such as d[1,2] that was typed without quotes falls apart at its comma.
TableRow with_indices_joined(const TableRow& row, char separator) {
  TableRow joined{.cells = {}, .line = row.line};
  std::ptrdiff_t open = 0;
  for (const std::string& cell : row.cells) {
    if (open > 0) joined.cells.back() += separator + cell;
    if (open <= 0) joined.cells.push_back(cell);
    for (const char letter : cell) open += (letter == '[' || letter == '(') - (letter == ']' || letter == ')');
  }
  return open == 0 ? joined : row;
}

// `Surge North` heads the column of surge_north.
std::string loosely(std::string_view name) {
  std::string key = lowercase(name);
  std::ranges::replace(key, ' ', '_');
  return key;
}

// Whether the label is one that a spreadsheet gives a row of totals, or else of averages.
bool is_labelled(const std::string& label, bool as_total) {
  std::string text = lowercase(label);
  std::ranges::replace_if(text, [](char letter) { return letter == ':' || letter == '.' || letter == ','; }, ' ');
  const auto known = words_of(as_total ? "total totals subtotal sum summe gesamt somme totale totaal suma summa"
                                       : "average avg mean mittelwert durchschnitt moyenne promedio gemiddelde");
  return std::ranges::any_of(words_of(text),
                             [&](std::string_view word) { return std::ranges::count(known, word) > 0; });
}

class ScenarioReader {
 public:
  ScenarioReader(std::string_view text, const std::string& file, const ModelData& model)
      : model_(&model), needed_(observed_names(model)), table_(read_table(text, file, needed_)) {
    for (const Variable& variable : model.variables) {
      if (variable.stage() != Stage::uncertain) continue;
      // Names that are loosely alike must be spelt exactly.
      const auto [place, is_new] = by_loose_name_.emplace(loosely(variable.name()), variable.name());
      if (!is_new) place->second.clear();
    }
  }

  ScenarioTable read(std::vector<std::string>& notes) {
    if (table_.rows.empty()) refuse(1, "the table is empty; give a row of headings and a row for each scenario");
    const auto first = row_of_headings();
    take_headings(with_indices_joined(*first, table_.separator));
    const std::span body(first + 1, table_.rows.cend());
    for (const TableRow& row : body) {
      for (std::size_t k = 0; k < std::min(row.cells.size(), is_variable_.size()); ++k) {
        is_variable_[k] ? table_.numerals.learn(row.cells[k]) : table_.numerals.notice(row.cells[k]);
      }
    }
    if (!label_headings_.empty()) {
      notes.push_back(fmt::format("these columns of {} are no uncertain variables, and label the rows: {}", table_.file,
                                  fmt::join(label_headings_, ", ")));
    }
    for (const TableRow& row : body) {
      // Files that were joined repeat their headings.
      if (row.cells != first->cells) take_row(row, notes);
    }
    if (found_.rows.empty()) refuse(headings_.line, "no scenario follows the headings; give a row for each");
    return std::move(found_);
  }

 private:
  [[noreturn]] void refuse(int line, const std::string& message) const { refuse_at(table_.file, line, message); }

  // Empty if the heading is no uncertain variable.
  [[nodiscard]] std::string variable_named(const std::string& heading) const {
    if (const auto column = model_->column_by_name.find(heading); column != model_->column_by_name.end()) {
      return model_->stage(column->second) == Stage::uncertain ? heading : "";
    }
    const auto name = by_loose_name_.find(loosely(heading));
    return name == by_loose_name_.end() ? "" : name->second;
  }

  // A title may stand above it.
  [[nodiscard]] std::vector<TableRow>::const_iterator row_of_headings() const {
    auto best = table_.rows.begin();
    std::size_t most = 0;
    for (auto row = best; row != table_.rows.end() && most < std::max<std::size_t>(2, needed_.size()); ++row) {
      const std::size_t names =
          std::ranges::count_if(with_indices_joined(*row, table_.separator).cells,
                                [&](const std::string& cell) { return !variable_named(cell).empty(); });
      if (names <= most) continue;
      most = names;
      best = row;
    }
    return best;
  }

  void take_headings(TableRow row) {
    headings_ = std::move(row);
    NameSet seen;
    for (const std::string& heading : headings_.cells) {
      const std::string name = variable_named(heading);
      is_variable_.push_back(!name.empty());
      if (name.empty() && !heading.empty()) label_headings_.push_back(heading);
      if (name.empty()) continue;
      if (!seen.insert(name).second) {
        refuse(headings_.line, fmt::format("several columns are named {}; rename all but one", name));
      }
      found_.names.push_back(name);
    }
    for (const std::string& name : needed_) {
      if (seen.contains(name)) continue;
      refuse(headings_.line, fmt::format("there is no column {} among {}; give each uncertain variable a column that "
                                         "is headed by its name, and each scenario a row",
                                         name, fmt::join(headings_.cells, ", ")));
    }
    sums_.resize(found_.names.size());
  }

  void take_row(const TableRow& row, std::vector<std::string>& notes) {
    std::vector<double> values;
    std::vector<std::string> labels;
    for (std::size_t k = 0; k < is_variable_.size(); ++k) {
      const bool is_blank = k >= row.cells.size() || row.cells[k].empty();
      if (is_variable_[k] && is_blank) {
        refuse(row.line, fmt::format("this row has no value for {}; give one, or remove the row", headings_.cells[k]));
      }
      if (is_variable_[k]) values.push_back(table_.number(row, headings_, k));
      if (!is_variable_[k] && !is_blank) labels.push_back(row.cells[k]);
    }
    std::string label = fmt::format("{}", fmt::join(labels, ", "));
    const bool is_total = is_labelled(label, true);
    if ((is_total && sums_up(values, 1)) || (is_labelled(label, false) && sums_up(values, found_.rows.size()))) {
      notes.push_back(located(table_.file, row.line, "this row sums up those above it, and is passed over"));
      return;
    }
    // A label such as `total outage` names a scenario.
    if (is_total && words_of(label).size() == 1) {
      refuse(row.line, "this row is a total by its label, not a scenario; remove it, or rename it if it is a scenario");
    }
    for (std::size_t k = 0; k < values.size(); ++k) sums_[k].add(values[k]);
    found_.rows.push_back(std::move(values));
    found_.labels.push_back(std::move(label));
  }

  // Whether the values are the sums of the rows so far, divided by `divisor`. An average is shown rounded.
  [[nodiscard]] bool sums_up(const std::vector<double>& values, std::size_t divisor) const {
    return found_.rows.size() > 1 && std::ranges::equal(values, sums_, [&](double value, const Sum& sum) {
             const double rounding = divisor > 1 ? 5e-3 * (sum.most - sum.least) : 0;
             return std::abs(sum.total / static_cast<double>(divisor) - value) <= rounding + 1e-6 * std::abs(value);
           });
  }

  struct Sum {
    void add(double value) {
      total += value;
      least = std::min(least, value);
      most = std::max(most, value);
    }

    double total = 0;
    double least = infinity;
    double most = -infinity;
  };

  const ModelData* model_;
  std::vector<std::string> needed_;
  Table table_;
  NameMap<std::string> by_loose_name_;
  TableRow headings_{};
  std::vector<bool> is_variable_;
  std::vector<std::string> label_headings_;
  std::vector<Sum> sums_;
  ScenarioTable found_;
};

}  // namespace

ScenarioTable scenarios_in(std::string_view text, const std::string& file, const ModelData& model,
                           std::vector<std::string>& notes) {
  return ScenarioReader(text, file, model).read(notes);
}

ScenarioTable read_scenarios(const std::filesystem::path& path, const Model& model) {
  std::vector<std::string> notes;
  return scenarios_in(read_text(path), path.string(), ModelData::of(model), notes);
}

}  // namespace seawall
