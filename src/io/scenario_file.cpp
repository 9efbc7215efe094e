#include "io/scenario_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/encoding.hpp"
#include "io/model_names.hpp"
#include "io/summary_rows.hpp"
#include "io/table.hpp"
#include "io/text.hpp"
#include "model/model_parts.hpp"
#include "seawall/error.hpp"
#include "seawall/files.hpp"

namespace seawall {
namespace {

// A heading such as d[1,2] that was typed without quotes falls apart at its comma.
TableRow with_indices_joined(const TableRow& row, char separator) {
  TableRow joined{.line = row.line};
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
  std::string key = lowercase(plain_name(name));
  std::ranges::replace(key, ' ', '_');
  return key;
}

class ScenarioReader {
 public:
  ScenarioReader(std::string_view text, const std::string& file, const ModelData& model, const Values& rest)
      : model_(&model),
        rest_(&rest),
        names_(model),
        needed_(observed_names(model)),
        table_(read_table(text, file, needed_)) {
    for (const Variable& variable : model.variables) {
      if (variable.stage() != Stage::uncertain) continue;
      // Names that are loosely alike must be spelt exactly.
      const auto [place, is_new] = by_loose_name_.emplace(loosely(variable.name()), variable.name());
      if (!is_new) place->second.clear();
    }
  }

  ScenarioTable read(std::vector<std::string>& notes) {
    TableRow first;
    const RowReader body = rows_below_headings(first);
    if (first.cells.empty()) refuse(1, "the table is empty; give a row of headings and a row for each scenario");
    take_headings(with_indices_joined(first, table_.separator));
    TableRow row;
    for (RowReader rows = body; rows.next(row);) {
      for (std::size_t k = 0; k < std::min(row.cells.size(), is_variable_.size()); ++k) {
        is_variable_[k] ? table_.numerals.learn(row.cells[k]) : table_.numerals.notice(row.cells[k]);
      }
    }
    if (!label_headings_.empty()) {
      notes.push_back(fmt::format("these columns of {} are no uncertain variables, and label the rows: {}", table_.file,
                                  fmt::join(label_headings_, ", ")));
    }
    for (RowReader rows = body; rows.next(row);) {
      // Files that were joined repeat their headings.
      if (row.cells != first.cells) take_row(row);
    }
    if (found_.rows.empty()) refuse(headings_.line, "no scenario follows the headings; give a row for each");
    return with_rest(without_summaries(notes), notes);
  }

 private:
  [[noreturn]] void refuse(int line, const std::string& message) const { refuse_at(table_.file, line, message); }

  // Empty if the heading is no uncertain variable.
  [[nodiscard]] std::string variable_named(const std::string& heading) const {
    if (const auto column = model_->column_by_name.find(names_.spelt(heading));
        column != model_->column_by_name.end()) {
      return model_->stage(column->second) == Stage::uncertain ? column->first : "";
    }
    const auto name = by_loose_name_.find(loosely(heading));
    return name == by_loose_name_.end() ? "" : name->second;
  }

  // A title may stand above them.
  RowReader rows_below_headings(TableRow& headings) const {
    RowReader rows = table_.rows();
    RowReader below = rows;
    std::size_t most = 0;
    for (TableRow row; most < std::max<std::size_t>(2, needed_.size()) && rows.next(row);) {
      const std::size_t names = std::ranges::count_if(
          with_indices_joined(row, table_.separator).cells,
          [&](const std::string& cell) { return !cell.empty() && !variable_named(cell).empty(); });
      if (names <= most && !headings.cells.empty()) continue;
      most = names;
      headings = row;
      below = rows;
    }
    return below;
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
      if (seen.contains(name) || (!seen.empty() && rest_->contains(name))) continue;
      refuse(headings_.line, fmt::format("there is no column {} among {}; give each uncertain variable a column that "
                                         "is headed by its name, and each scenario a row",
                                         name, fmt::join(headings_.cells, ", ")));
    }
  }

  void take_row(const TableRow& row) {
    std::vector<double> values;
    std::vector<std::string> labels;
    for (std::size_t k = 0; k < is_variable_.size(); ++k) {
      const bool is_blank = k >= row.cells.size() || row.cells[k].empty();
      const bool rests = is_variable_[k] && is_blank && rest_->contains(found_.names[values.size()]);
      if (is_variable_[k] && is_blank && !rests) {
        refuse(row.line, fmt::format("this row has no value for {}; give one, or remove the row", headings_.cells[k]));
      }
      if (is_variable_[k])
        values.push_back(rests ? rest_->at(found_.names[values.size()]) : table_.number(row, headings_, k));
      if (!is_variable_[k] && !is_blank) labels.push_back(row.cells[k]);
    }
    found_.rows.push_back(std::move(values));
    found_.labels.push_back(fmt::format("{}", fmt::join(labels, ", ")));
    lines_.push_back(row.line);
  }

  ScenarioTable without_summaries(std::vector<std::string>& notes) {
    const auto about = [&](std::size_t k, const std::string& text) {
      return located(table_.file, lines_[k], "this row " + text);
    };
    const std::vector<std::size_t> summaries = summaries_among(found_, about, notes);
    ScenarioTable kept{.names = std::move(found_.names)};
    for (std::size_t k = 0; k < found_.rows.size(); ++k) {
      if (std::ranges::binary_search(summaries, k)) continue;
      kept.rows.push_back(std::move(found_.rows[k]));
      kept.labels.push_back(std::move(found_.labels[k]));
    }
    return kept;
  }

  [[nodiscard]] ScenarioTable with_rest(ScenarioTable table, std::vector<std::string>& notes) const {
    const NameSet given(table.names.begin(), table.names.end());
    for (const auto& [name, value] : *rest_) {
      if (given.contains(name)) continue;
      table.names.push_back(name);
      for (std::vector<double>& row : table.rows) row.push_back(value);
    }
    if (table.names.size() > given.size()) {
      notes.push_back(fmt::format("{} has no column for {} of the uncertain values, such as {}; the rest fills them",
                                  table_.file, table.names.size() - given.size(), table.names[given.size()]));
    }
    return table;
  }

  const ModelData* model_;
  const Values* rest_;
  ModelNames names_;
  std::vector<std::string> needed_;
  Table table_;
  NameMap<std::string> by_loose_name_;
  TableRow headings_{};
  std::vector<bool> is_variable_;
  std::vector<std::string> label_headings_;
  ScenarioTable found_;
  std::vector<int> lines_;
};

}  // namespace

std::vector<std::size_t> summaries_among(const ScenarioTable& table,
                                         const std::function<std::string(std::size_t, const std::string&)>& about,
                                         std::vector<std::string>& notes) {
  const auto found = find_summary_rows(table.rows, table.labels);
  std::vector<std::size_t> summaries;
  std::vector<std::size_t> doubts;
  for (std::size_t k = 0; k < table.rows.size(); ++k) {
    const auto row = found.find(k);
    const RowLabel label(table.labels[k]);
    if (row != found.end()) {
      (row->second.is_certain ? summaries : doubts).push_back(k);
    } else if (label.is_just(Statistic::total)) {
      throw InputError(
          about(k, "is a total by its label, not a scenario; remove it, or rename it if it is a scenario"));
    } else if (label.is_margin && k + 1 == table.rows.size()) {
      // The margin of a pivot table may be the mean of data that the table does not show.
      doubts.push_back(k);
    }
  }
  const auto tell = [&](const std::vector<std::size_t>& rows, const auto& remark) {
    constexpr std::size_t most_notes = 20;
    for (std::size_t k = 0; k < std::min(rows.size(), most_notes); ++k)
      notes.push_back(about(rows[k], remark(rows[k])));
    if (rows.size() > most_notes) notes.back() += fmt::format("; so are {} more below it", rows.size() - most_notes);
  };
  tell(summaries, [&](std::size_t k) {
    return fmt::format("sums up {}, and is passed over", found.at(k).is_below ? "those above it" : "other rows");
  });
  tell(doubts, [&](std::size_t k) {
    return fmt::format("may be {} of other rows (remove it if so), and is taken as a scenario",
                       described(found.contains(k) ? found.at(k).statistic : Statistic::other));
  });
  return summaries;
}

ScenarioTable scenarios_in(std::string_view text, const std::string& file, const ModelData& model,
                           std::vector<std::string>& notes, const Values& rest) {
  return ScenarioReader(text, file, model, rest).read(notes);
}

std::string quoted_cell(std::string_view text) {
  std::string cell = "\"";
  for (const char letter : text) cell.append(letter == '"' ? 2 : 1, letter);
  return cell + '"';
}

std::string to_csv(const ScenarioTable& table) {
  // Labels that differ only in their digits also keep a row from passing for the sum of others.
  std::string text = "scenario number";
  for (const std::string& name : table.names) text += "," + quoted_cell(name);
  for (int count = 0; const std::vector<double>& row : table.rows)
    text += fmt::format("\nscenario {},{}", ++count, fmt::join(row, ","));
  return text + '\n';
}

ScenarioTable read_scenarios(const std::filesystem::path& path, const Model& model) {
  std::vector<std::string> notes;
  return scenarios_in(read_text(path), path.string(), ModelData::of(model), notes);
}

}  // namespace seawall
