// Decisions and scenarios, from a result file, a solver's .sol file or a name,value table.
#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <sstream>

#include "io/text.hpp"
#include "model/model_data.hpp"
#include "seawall/files.hpp"

namespace seawall {
namespace {

class ValuesFile {
 public:
  ValuesFile(std::string file, const ModelData& model, Stage stage)
      : file_(std::move(file)), model_(&model), stage_(stage) {}

  void read_json(const std::string& text) {
    nlohmann::json json;
    try {
      json = nlohmann::json::parse(text);
    } catch (const nlohmann::json::exception& error) {
      refuse_at(file_, 0, fmt::format("this is not valid JSON ({}); write it again with solve --json", error.what()));
    }
    if (json.contains("format") && json.contains("status")) {
      if (json["format"] != 1)
        refuse_at(file_, 0, "this result has a format that this version does not know; use a newer Seawall");
      const char* key = stage_ == Stage::first_stage ? "first_stage" : "worst_case";
      if (stage_ == Stage::recourse) key = "recourse";
      json = json.value(key, nlohmann::json::object());
    }
    for (const auto& [name, value] : json.items()) {
      if (!value.is_number()) refuse_at(file_, 0, fmt::format("the value of {} is not a number; give one", name));
      take(name, value.get<double>(), 0);
    }
  }

  void read_lines(const std::string& text) {
    std::istringstream lines(text);
    bool heading_allowed = true;
    int number = 0;
    for (std::string whole; std::getline(lines, whole);) {
      ++number;
      const std::string_view line = trimmed(whole);
      // HiGHS goes on with the values of the rows, and with duals.
      if (line.starts_with("# Rows")) break;
      if (line.find_first_not_of(",; \t") == std::string_view::npos || line.starts_with('#') || is_solver_remark(line))
        continue;
      const auto [name, value] = name_and_value(line);
      if (value) {
        take(name, *value, number);
      } else if (!heading_allowed || model_->column_by_name.contains(name)) {
        refuse_at(file_, number, "expected a name and a number, such as `open_1,1`; numbers take a decimal point");
      }
      heading_allowed = heading_allowed && !value;
    }
  }

  Values finish() {
    for (const Variable& variable : model_->variables) {
      if (variable.stage() != stage_ || values_.contains(variable.name())) continue;
      if (!omits_zeros_) {
        refuse_at(
            file_, 0,
            fmt::format("there is no value for {}; give one for each {} variable", variable.name(), to_string(stage_)));
      }
      values_.set(variable.name(), 0);
    }
    return values_;
  }

 private:
  bool is_solver_remark(std::string_view line) {
    const bool scip = line.starts_with("solution status:") || line.starts_with("objective value:");
    omits_zeros_ = omits_zeros_ || scip;
    return scip || (line.starts_with("Objective ") && !model_->column_by_name.contains("Objective"));
  }

  // The value comes last, since a name such as x[1,2] may hold the separator.
  static std::pair<std::string, std::optional<double>> name_and_value(std::string_view line) {
    constexpr std::string_view padding = ",; \t\"";
    line = line.substr(0, line.find("(obj:"));
    line = line.substr(0, line.find_last_not_of(padding) + 1);
    const std::size_t cut = line.find_last_of(padding);
    if (cut == std::string_view::npos) return {std::string(line), std::nullopt};
    std::string_view name = line.substr(0, line.find_last_not_of(padding, cut) + 1);
    if (name.starts_with('"')) name.remove_prefix(1);
    return {std::string(name), to_number(line.substr(cut + 1))};
  }

  void take(const std::string& name, double value, int line) {
    const auto column = model_->column_by_name.find(name);
    if (column == model_->column_by_name.end()) {
      refuse_at(file_, line,
                fmt::format("the model has no variable {}; check the spelling, and that the line holds one name and "
                            "one number with a decimal point",
                            name));
    }
    if (model_->stage(column->second) != stage_) return;
    if (values_.contains(name)) refuse_at(file_, line, fmt::format("{} is given twice; keep one of its values", name));
    values_.set(name, value);
  }

  std::string file_;
  const ModelData* model_;
  Stage stage_;
  Values values_;
  bool omits_zeros_ = false;
};

}  // namespace

Values read_values(const std::filesystem::path& path, const Model& model, Stage stage) {
  const std::string text = read_text(path);
  ValuesFile file(path.string(), ModelData::of(model), stage);
  if (trimmed(text).starts_with('{')) {
    file.read_json(text);
  } else {
    file.read_lines(text);
  }
  return file.finish();
}

}  // namespace seawall
