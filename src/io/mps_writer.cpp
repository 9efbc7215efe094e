// A model as a free MPS file, with its declarations.
#include <fmt/format.h>

#include "io/spelling.hpp"
#include "model/worst_expectation.hpp"
#include "seawall/files.hpp"

namespace seawall {
namespace {

bool is_mps_name(std::string_view name) { return name.find_first_of("$'") != 0; }

// What other readers take for no limit.
double finite(double value) { return std::clamp(value, -1e30, 1e30) + 0.0; }

class MpsWriter {
 public:
  explicit MpsWriter(const ModelData& model) : model_(&model), names_(model, is_mps_name, '*') {}

  std::string write() {
    text_ = names_.declarations + "NAME model\n" + (model_->maximizes ? "OBJSENSE\n    MAX\n" : "");
    section("ROWS", &MpsWriter::rows);
    section("COLUMNS", &MpsWriter::columns);
    section("RHS", &MpsWriter::right_sides);
    section("RANGES", &MpsWriter::ranges);
    section("BOUNDS", &MpsWriter::bounds);
    products();
    section("INDICATORS", &MpsWriter::indicators);
    return text_ + "ENDATA\n";
  }

 private:
  void section(const std::string& heading, void (MpsWriter::*cards)()) {
    const std::size_t start = text_.size();
    text_ += heading + '\n';
    (this->*cards)();
    if (text_.size() == start + heading.size() + 1 && heading != "COLUMNS" && heading != "RHS") text_.resize(start);
  }

  template <class Value>
  void card(const char* type, std::string_view first, std::string_view second, const Value& value) {
    fmt::format_to(std::back_inserter(text_), " {:2} {:8}  {:8}  {}\n", type, first, second, value);
  }

  // A range is written from its smaller end, which rounding would otherwise swallow.
  static char type_of(const ModelRow& row) {
    if (row.lower == row.upper) return 'E';
    return std::abs(row.upper) < std::abs(row.lower) ? 'L' : 'G';
  }

  void rows() {
    text_ += fmt::format(" N  {}\n", names_.objective);
    for (std::size_t k = 0; const ModelRow& row : model_->rows) {
      if (row.lower > row.upper) {
        model_->refuse(row.line, fmt::format("the sides of row {} cross, which MPS cannot say; mend them", row.name));
      }
      text_ += fmt::format(" {}  {}\n", type_of(row), names_.rows[k++]);
    }
  }

  void columns() {
    std::vector<std::vector<std::pair<std::string_view, double>>> entries(names_.variables.size());
    const auto gather = [&](const ModelRow& row, std::string_view name) {
      for (const Term& term : row.body.linear.terms) entries[term.column].emplace_back(name, term.coefficient);
    };
    gather(model_->objective, names_.objective);
    for (std::size_t k = 0; k < names_.rows.size(); ++k) gather(model_->rows[k], names_.rows[k]);
    bool integer = false;
    const auto mark = [&](bool wanted) {
      if (std::exchange(integer, wanted) != wanted) card("", "MARKER", "'MARKER'", wanted ? "'INTORG'" : "'INTEND'");
    };
    for (std::size_t column = 0; column < entries.size(); ++column) {
      mark(model_->variables[column].domain().integer);
      if (entries[column].empty()) entries[column].emplace_back(names_.objective, 0);
      for (const auto& [row, value] : entries[column]) card("", names_.variables[column], row, value);
    }
    mark(false);
  }

  void right_sides() {
    if (const double offset = model_->objective.body.linear.constant; offset != 0) {
      card("", "RHS", names_.objective, -offset);
    }
    for (std::size_t k = 0; k < names_.rows.size(); ++k) {
      const ModelRow& row = model_->rows[k];
      const double side = type_of(row) == 'L' ? row.upper : row.lower;
      if (side != 0) card("", "RHS", names_.rows[k], finite(side));
    }
  }

  void ranges() {
    for (std::size_t k = 0; k < names_.rows.size(); ++k) {
      const double width = model_->rows[k].upper - model_->rows[k].lower;
      if (width > 0 && width < infinity) card("", "RANGE", names_.rows[k], width);
    }
  }

  void bounds() {
    for (std::size_t column = 0; column < names_.variables.size(); ++column) {
      const auto [lower, upper, integer] = model_->variables[column].domain();
      const std::string& name = names_.variables[column];
      if (lower == upper) {
        card("FX", "BOUND", name, lower);
        continue;
      }
      if (lower == -infinity) card(upper == infinity ? "FR" : "MI", "BOUND", name, "");
      if (lower != 0 && lower > -infinity) card("LO", "BOUND", name, lower);
      if (upper < infinity) card("UP", "BOUND", name, upper);
      // Without a bound of its own, an integer would pass for a binary.
      if (integer && upper == infinity && lower > -infinity) card("PL", "BOUND", name, "");
    }
  }

  void products() {
    const auto entry = [&](int left, int right, double value) {
      card("", names_.variables[left], names_.variables[right], value);
    };
    if (!model_->objective.body.products.empty()) text_ += "QUADOBJ\n";
    for (const auto& [left, right, value] : model_->objective.body.products) {
      entry(left, right, left == right ? 2 * value : value);
    }
    for (std::size_t k = 0; k < names_.rows.size(); ++k) {
      if (!model_->rows[k].body.products.empty()) text_ += "QCMATRIX " + names_.rows[k] + '\n';
      for (const auto& [left, right, value] : model_->rows[k].body.products) {
        entry(left, right, left == right ? value : value / 2);
        if (left != right) entry(right, left, value / 2);
      }
    }
  }

  void indicators() {
    for (std::size_t k = 0; k < names_.rows.size(); ++k) {
      if (const std::optional<Condition>& condition = model_->rows[k].condition) {
        card("IF", names_.rows[k], names_.variables[condition->column], condition->value ? 1 : 0);
      }
    }
  }

  const ModelData* model_;
  Spelling names_;
  std::string text_;
};

}  // namespace

std::string to_mps(const Model& model) { return MpsWriter(robust_form_of(model)).write(); }

}  // namespace seawall
