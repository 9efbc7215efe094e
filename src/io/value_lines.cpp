#include "io/value_lines.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <optional>
#include <utility>

#include "io/model_names.hpp"
#include "io/table.hpp"
#include "io/text.hpp"

namespace seawall {
namespace {

using Cells = std::vector<std::string>;

struct Entry {
  std::string name;
  std::string value;
  char separator;
  int line;
};

class LineReader {
 public:
  LineReader(const std::string& file, const ModelData& model) : file_(&file), names_(model) {}

  ValueLines read(std::string_view text) {
    // HiGHS goes on with the values of the rows, and with duals.
    text = text.substr(0, text.find("\n# Rows"));
    for (line_ = 1; !text.empty();) {
      const std::string_view row = text.substr(0, text.starts_with('#') ? text.find('\n') : row_length(text));
      const std::string_view line = row.substr(0, row.find("(obj:"));
      if (trimmed(line).find_first_not_of(",;| \t\"") != std::string_view::npos && !is_remark(trimmed(line)))
        read_line(line);
      line_ += 1 + static_cast<int>(std::ranges::count(row, '\n'));
      text.remove_prefix(std::min(text.size(), row.size() + 1));
    }
    // A status alone does not say that all values are 0.
    found_.omits_zeros = has_scip_objective_ || (has_scip_status_ && !entries_.empty());
    if (stray_) refuse_stray(*stray_);
    Numerals numerals;
    for (const Entry& entry : entries_) numerals.learn(entry.value);
    for (const auto& [name, value, separator, line] : entries_) {
      found_.values.push_back(
          {.name = name, .value = numerals.read(value, separator, *file_, line, name), .line = line});
    }
    return std::move(found_);
  }

 private:
  [[nodiscard]] bool knows(const std::string& name) const { return names_.knows(name); }

  [[nodiscard]] Cells cells_of(std::string_view line, char separator) const {
    TableRow row;
    RowReader(line, separator, *file_, line_).next(row);
    return std::move(row.cells);
  }

  [[noreturn]] void refuse_stray(const Entry& entry) const {
    refuse_at(*file_, entry.line,
              fmt::format("the model has no variable {}; check the spelling, and that the line holds one name and "
                          "one number with a decimal point",
                          entry.name));
  }

  bool is_remark(std::string_view line) {
    const std::string first(words_of(line, 1).front());
    if (line == "no solution available")
      refuse_at(*file_, line_, "the solver had no solution when it wrote this file; give one that holds values");
    const bool status = line.starts_with("solution status:");
    const bool objective = line.starts_with("objective value:");
    has_scip_status_ = has_scip_status_ || status;
    has_scip_objective_ = has_scip_objective_ || (objective && to_number(words_of_line(line, *file_, line_).back()));
    const bool highs = entries_.empty() && (first.starts_with("Objective") || first == "MIP_rel_gap");
    return status || objective || ((highs || line.starts_with('#')) && !entry_in(line, true));
  }

  // The value comes last. With `known`, only a name of the model will do; without, only a number.
  [[nodiscard]] std::optional<Entry> entry_in(std::string_view line, bool known) const {
    for (const char separator : {';', '\t', '|', ',', ' '}) {
      if (line.find(separator) == std::string_view::npos) continue;
      Cells cells = cells_of(line, separator);
      std::erase(cells, "");
      if (cells.size() < 2) continue;
      Entry entry{.name = fmt::format("{}", fmt::join(cells.begin(), cells.end() - 1, std::string(1, separator))),
                  .value = cells.back(),
                  .separator = separator,
                  .line = line_};
      if (known ? knows(entry.name) : Numerals::is_number(entry.value)) return entry;
    }
    return std::nullopt;
  }

  void read_line(std::string_view line) {
    if (!headings_.empty()) return read_under_headings(cells_of(line, separator_));
    if (entries_.empty() && take_headings(line)) return;
    if (std::optional<Entry> entry = entry_in(line, true)) {
      entries_.push_back(std::move(*entry));
      return;
    }
    // Above the first value, a line that ends in a number is a title only if a heading follows it.
    stray_ = entry_in(line, false);
    if (entries_.empty()) return;
    if (stray_) refuse_stray(*stray_);
    refuse_at(*file_, line_, "expected a name and a number, such as `open_1,1`; numbers take a decimal point");
  }

  // Either the names stand in a row, or the names and the values are two columns of several.
  bool take_headings(std::string_view line) {
    for (const char separator : separators) {
      const Cells cells = cells_of(line, separator);
      const auto place_of = [&](const char* heading) {
        return static_cast<std::size_t>(std::ranges::find(cells, heading, lowercase) - cells.begin());
      };
      const auto names = std::ranges::count_if(cells, [&](const std::string& cell) { return knows(cell); });
      name_place_ = std::min(place_of("name"), place_of("variable"));
      value_place_ = place_of("value");
      const bool columns =
          (cells.size() > 2 || value_place_ < name_place_) && std::max(name_place_, value_place_) < cells.size();
      wide_ = !columns && names > 1 && names + std::ranges::count(cells, "") == std::ssize(cells) &&
              !Numerals::is_number(cells.back());
      if (!columns && !wide_) continue;
      headings_ = cells;
      separator_ = separator;
      stray_.reset();
      return true;
    }
    return false;
  }

  void read_under_headings(Cells cells) {
    if (cells.size() > headings_.size()) {
      refuse_at(*file_, line_,
                "this row has more cells than there are headings; quote any cell that holds the separator");
    }
    if (wide_ && !entries_.empty())
      refuse_at(*file_, line_,
                "this is a second row of values; keep one, or give a table of many scenarios to evaluate --scenarios");
    cells.resize(headings_.size());
    const auto add = [&](const std::string& name, const std::string& value) {
      entries_.push_back({.name = name, .value = value, .separator = separator_, .line = line_});
      if (!knows(name)) refuse_stray(entries_.back());
    };
    if (!wide_) return add(cells[name_place_], cells[value_place_]);
    for (std::size_t k = 0; k < cells.size(); ++k) {
      if (!headings_[k].empty()) add(headings_[k], cells[k]);
    }
  }

  const std::string* file_;
  ModelNames names_;
  int line_ = 0;
  std::vector<Entry> entries_;
  std::optional<Entry> stray_;
  Cells headings_;
  char separator_ = ',';
  bool wide_ = false;
  bool has_scip_status_ = false;
  bool has_scip_objective_ = false;
  std::size_t name_place_ = 0;
  std::size_t value_place_ = 0;
  ValueLines found_;
};

}  // namespace

ValueLines read_value_lines(std::string_view text, const std::string& file, const ModelData& model) {
  return LineReader(file, model).read(text);
}

}  // namespace seawall
