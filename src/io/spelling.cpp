#include "io/spelling.hpp"

#include <fmt/format.h>

#include <charconv>
#include <map>

#include "io/encoding.hpp"
#include "io/pseudo_variables.hpp"
#include "io/text.hpp"
#include "model/model_parts.hpp"

namespace seawall {
namespace {

std::string escaped(std::string_view name, std::string_view kept, bool first_too) {
  std::string text;
  for (const char letter : name) {
    const bool plain = is_digit(letter) || (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z');
    const bool keep = (plain || kept.find(letter) != std::string_view::npos) && !(first_too && text.empty());
    text += keep ? std::string(1, letter) : fmt::format("%{:02X}", static_cast<unsigned char>(letter));
  }
  return text;
}

std::string comment_lines(const std::map<std::string, std::vector<std::string_view>>& named, char mark) {
  constexpr std::size_t line_length = 90;
  std::string text;
  for (const auto& [kind, names] : named) {
    std::string line;
    for (const std::string_view& name : names) {
      line.append(" ").append(name);
      if (line.size() < line_length && &name != &names.back()) continue;
      text += fmt::format("{} @{}{}\n", mark, kind, line);
      line.clear();
    }
  }
  return text;
}

}  // namespace

Spelling::Spelling(const ModelData& model, bool (*can_hold)(std::string_view), char comment_mark)
    : objective(model.objective.name) {
  for (const Variable& variable : model.variables) variables.push_back(variable.name());
  for (const ModelRow& row : model.rows) rows.push_back(row.name);
  std::vector<std::string*> names;
  for (std::string& name : rows) names.push_back(&name);
  // Last, so that it gives way to the rows.
  names.push_back(&objective);
  make_distinct(names);
  for (std::string& name : variables) names.push_back(&name);

  // A name must also be a pattern that matches only itself.
  NameSet row_names(rows.begin(), rows.end());
  const auto stands = [&](const std::string& name) {
    return is_plain_text(name) && name.find_first_of(" *?") == std::string::npos && can_hold(name) &&
           !has_pseudo_name(name, row_names);
  };
  if (!std::ranges::all_of(names, [&](const std::string* name) { return stands(*name); })) {
    const bool text = std::ranges::all_of(names, [](const std::string* name) { return as_utf8(*name) == *name; });
    declarations = fmt::format("{} @escaped{}\n", comment_mark, text ? "" : " bytes");
    for (std::string* name : names) {
      // No variable may pass for the range of a row as that is now spelt.
      if (name == &objective) row_names.insert(rows.begin(), rows.end());
      if (stands(*name) && name->find('%') == std::string::npos) continue;
      const std::string mildly = escaped(*name, "_[](),.", false);
      *name = stands(mildly) ? mildly : escaped(*name, "_", true);
    }
  }

  std::map<std::string, std::vector<std::string_view>> named;
  for (std::size_t k = 0; k < variables.size(); ++k) {
    const Stage stage = model.variables[k].stage();
    if (stage != Stage::first_stage) named[to_string(stage)].push_back(variables[k]);
  }
  for (const int column : model.determined) named["determined"].push_back(variables[column]);
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const ModelRow& row = model.rows[k];
    if (row.owner == Owner::adversary) {
      named["set"].push_back(rows[k]);
    } else if (model.holds(row, Stage::uncertain) && !model.holds(row, Stage::recourse)) {
      named["robust"].push_back(rows[k]);
    }
  }
  declarations += comment_lines(named, comment_mark);
  std::map<int, std::vector<std::string_view>> by_period;
  for (const auto& [column, period] : model.periods) by_period[period].push_back(variables[column]);
  for (const auto& [period, own] : by_period)
    declarations += comment_lines({{fmt::format("period {}", period), own}}, comment_mark);
  for (const auto& [column, value] : model.nominal)
    declarations += fmt::format("{} @nominal {} {}\n", comment_mark, variables[column], value);
}

std::string unescaped(std::string_view name) {
  std::string text;
  for (std::size_t k = 0; k < name.size(); ++k) {
    const std::string_view digits = name.substr(k + 1, 2);
    const char* const last = std::to_address(digits.end());
    unsigned char code = 0;
    const bool escape = name[k] == '%' && digits.size() == 2 &&
                        std::from_chars(std::to_address(digits.begin()), last, code, 16).ptr == last;
    text += escape ? static_cast<char>(code) : name[k];
    if (escape) k += 2;
  }
  return text;
}

}  // namespace seawall
