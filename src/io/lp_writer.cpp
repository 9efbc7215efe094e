// A model as an LP file, with its declarations.
#include <fmt/format.h>

#include <map>

#include "io/lp_lexer.hpp"
#include "model/model_data.hpp"
#include "seawall/files.hpp"

namespace seawall {
namespace {

class Writer {
 public:
  explicit Writer(const ModelData& model) : model_(&model) {}

  std::string write() {
    check_names();
    declare();
    text_ += model_->maximizes ? "Maximize" : "Minimize";
    start(" " + model_->objective.name + ":");
    add_body(model_->objective.body, true);
    text_ += "\nSubject To";
    for (const ModelRow& row : model_->rows) add_row(row);
    text_ += "\nBounds";
    std::vector<std::string> integers;
    for (int column = 0; const Variable& variable : model_->variables) {
      const Domain domain = variable.domain();
      const bool unused = !written_[column++];
      if (domain.lower != 0 || domain.upper != infinity || unused) {
        start(fmt::format(" {} <= {} <= {}", domain.lower, variable.name(), domain.upper));
      }
      if (domain.integer) integers.push_back(variable.name());
    }
    if (!integers.empty()) text_ += "\nGenerals";
    for (const std::string& name : integers) start(" " + name);
    return text_ + "\nEnd\n";
  }

 private:
  static constexpr std::size_t line_length = 110;

  void check_names() const {
    const auto check = [&](const std::string& name) {
      if (is_lp_name(name)) return;
      model_->refuse(0,
                     fmt::format("the name {} cannot stand in an LP file; use letters, digits, _ and brackets", name));
    };
    for (const Variable& variable : model_->variables) check(variable.name());
    for (const ModelRow& row : model_->rows) check(row.name);
  }

  void declare() {
    std::map<std::string, std::vector<std::string>> named;
    for (const Variable& variable : model_->variables) {
      if (variable.stage() != Stage::first_stage) named[to_string(variable.stage())].push_back(variable.name());
    }
    for (const ModelRow& row : model_->rows) {
      const bool uncertain = model_->holds(row.body, Stage::uncertain);
      if (row.owner == Owner::adversary) {
        named["set"].push_back(row.name);
      } else if (uncertain && !model_->holds(row.body, Stage::recourse)) {
        named["robust"].push_back(row.name);
      }
    }
    for (const auto& [kind, names] : named) {
      std::string line;
      for (const std::string& name : names) {
        line += " " + name;
        if (line.size() < line_length - 20 && &name != &names.back()) continue;
        text_ += fmt::format("\\ @{}{}\n", kind, line);
        line.clear();
      }
    }
  }

  void start(const std::string& words) {
    text_ += '\n';
    line_start_ = text_.size();
    text_ += words;
  }

  void add(const std::string& words) {
    if (text_.size() + words.size() > line_start_ + line_length) start("  ");
    text_ += ' ' + words;
  }

  std::string name(int column) {
    written_[column] = true;
    return model_->name(column);
  }

  static std::string signed_number(double value) {
    return fmt::format("{} {}", value < 0 ? '-' : '+', std::abs(value));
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

  void add_row(const ModelRow& row) {
    const bool range = std::isfinite(row.lower) && std::isfinite(row.upper) && row.lower != row.upper;
    start(" " + row.name + ":");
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
  std::vector<bool> written_ = std::vector<bool>(model_->variables.size());
  std::string text_;
  std::size_t line_start_ = 0;
};

}  // namespace

std::string to_lp(const Model& model) { return Writer(ModelData::of(model)).write(); }

}  // namespace seawall
