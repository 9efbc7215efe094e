// A model as an LP file, with its declarations.
#include <fmt/format.h>

#include "io/lp_lexer.hpp"
#include "io/spelling.hpp"
#include "model/worst_expectation.hpp"
#include "seawall/files.hpp"

namespace seawall {
namespace {

class Writer {
 public:
  explicit Writer(const ModelData& model) : model_(&model), names_(model, is_lp_name, '\\') {}

  std::string write() {
    text_ = names_.declarations + (model_->maximizes ? "Maximize" : "Minimize");
    start(" " + names_.objective + ":");
    add_body(model_->objective.body, true);
    text_ += "\nSubject To";
    for (std::size_t k = 0; k < model_->rows.size(); ++k) add_row(model_->rows[k], names_.rows[k]);
    text_ += "\nBounds";
    std::vector<std::string> integers;
    for (std::size_t column = 0; column < written_.size(); ++column) {
      const Domain domain = model_->variables[column].domain();
      if (domain.lower != 0 || domain.upper != infinity || !written_[column]) {
        text_ += bound_line(domain.lower, names_.variables[column], domain.upper);
      }
      if (domain.integer) integers.push_back(names_.variables[column]);
    }
    text_ += range_bounds_;
    if (!integers.empty()) text_ += "\nGenerals";
    for (const std::string& name : integers) start(" " + name);
    return text_ + "\nEnd\n";
  }

 private:
  static constexpr std::size_t line_length = 110;

  void start(const std::string& words) {
    text_ += '\n';
    line_start_ = text_.size();
    text_ += words;
  }

  void add(const std::string& words) {
    if (text_.size() + words.size() > line_start_ + line_length) start("  ");
    text_ += ' ' + words;
  }

  const std::string& name(int column) {
    written_[column] = true;
    return names_.variables[column];
  }

  static std::string signed_number(double value) {
    return fmt::format("{} {}", value < 0 ? '-' : '+', std::abs(value));
  }

  // GLPK takes no infinity without a sign.
  static std::string bound_line(double lower, const std::string& name, double upper) {
    return fmt::format("\n {} <= {} <= {}{}", lower, name, upper == infinity ? "+" : "", upper);
  }

  void add_body(const Bilinear& body, bool objective) {
    for (const Term& term : body.linear.terms) add(signed_number(term.coefficient) + " " + name(term.column));
    if (body.linear.constant != 0) add(signed_number(body.linear.constant));
    if (body.products.empty()) return;
    add("+ [");
    for (const Product& term : body.products) {
      add(fmt::format("{} {} * {}", signed_number((objective ? 2 : 1) * term.coefficient), name(term.left),
                      name(term.right)));
    }
    add(objective ? "] / 2" : "]");
  }

  // Few solvers read `1 <= x + y <= 2`. With both sides as bounds, neither is rounded.
  void add_range(const ModelRow& row, const std::string& variable) {
    add_body(row.body, false);
    add("- 1 " + variable + " = 0");
    range_bounds_ += bound_line(row.lower, variable, row.upper);
  }

  void add_row(const ModelRow& row, const std::string& label) {
    const bool range = std::isfinite(row.lower) && std::isfinite(row.upper) && row.lower != row.upper;
    start(" " + label + ":");
    if (row.condition) add(fmt::format("{} = {:d} ->", name(row.condition->column), row.condition->value));
    if (range && row.lower < row.upper) return add_range(row, "Rg" + label);
    if (range) add(fmt::format("{} <=", row.lower));
    if (row.body.linear.terms.empty() && row.body.products.empty()) add("0");
    add_body(row.body, false);
    if (row.lower == row.upper) {
      add(fmt::format("= {}", row.lower + 0.0));
    } else {
      add(std::isfinite(row.upper) ? fmt::format("<= {}", row.upper + 0.0) : fmt::format(">= {}", row.lower + 0.0));
    }
  }

  const ModelData* model_;
  Spelling names_;
  std::vector<bool> written_ = std::vector<bool>(model_->variables.size());
  std::string text_;
  std::string range_bounds_;
  std::size_t line_start_ = 0;
};

}  // namespace

std::string to_lp(const Model& model) { return Writer(robust_form_of(model)).write(); }

}  // namespace seawall
