// Decisions and scenarios, from a result file, a solver's .sol file or a name,value table.
#include "io/values_file.hpp"

#include <fmt/format.h>

#include <array>
#include <nlohmann/json.hpp>

#include "disk/bytes.hpp"
#include "engine/policy_json.hpp"
#include "io/encoding.hpp"
#include "io/model_names.hpp"
#include "io/text.hpp"
#include "io/value_lines.hpp"
#include "model/model_parts.hpp"
#include "seawall/error.hpp"
#include "seawall/files.hpp"

namespace seawall {
namespace {

// The parser would spend some 80 bytes on each bracket that is open.
void check_depth(std::string_view text, const std::string& file) {
  constexpr int deepest = 100;
  int depth = 0;
  int line = 1;
  bool quoted = false;
  for (std::size_t k = 0; k < text.size(); ++k) {
    const char letter = text[k];
    if (letter == '\n') ++line;
    if (letter == '\\') ++k;
    if (letter == '"') quoted = !quoted;
    if (!quoted) depth += (letter == '[' || letter == '{') - (letter == ']' || letter == '}');
    if (depth > deepest)
      refuse_at(file, line, "the brackets nest too deeply for a result; write it again with solve --json");
  }
}

ValueLines from_json(std::string_view text, const std::string& file, const ModelNames& names, Stage stage,
                     std::vector<std::string>& notes) {
  check_depth(text, file);
  nlohmann::json json;
  try {
    json = nlohmann::json::parse(text);
  } catch (const nlohmann::json::exception& error) {
    refuse_at(file, 0, fmt::format("this is not valid JSON ({}); write it again with solve --json", error.what()));
  }
  const nlohmann::json* values = &json;
  if (json.contains("format") && json.contains("status")) {
    if (json["format"] != 1)
      refuse_at(file, 0, "this result has a format that this version does not know; use a newer Seawall");
    const auto place = static_cast<std::size_t>(stage);
    const bool falls_back = json["objective"].is_null() && json["candidate"].is_object();
    values = &(falls_back ? json["candidate"] : json)[std::array{"first_stage", "worst_case", "recourse"}.at(place)];
    if (falls_back) {
      notes.push_back(fmt::format("{} has no proven decision, so the {} is that of its candidate", file,
                                  std::array{"decision", "scenario", "response"}.at(place)));
    }
  }
  ValueLines found;
  for (const auto& [name, value] : values->items()) {
    // A result's scenario may also hold values that derive from the variables.
    if (values != &json && stage == Stage::uncertain && !names.knows(name)) continue;
    if (!value.is_number()) refuse_at(file, 0, fmt::format("the value of {} is not a number; give one", name));
    found.values.push_back({.name = name, .value = value.get<double>(), .line = 0});
  }
  return found;
}

std::string xml_attribute(std::string_view tag, const std::string& key) {
  const std::size_t start = tag.find(' ' + key + "=\"");
  if (start == std::string_view::npos) return "";
  tag.remove_prefix(start + key.size() + 3);
  std::string text;
  for (tag = tag.substr(0, tag.find('"')); !tag.empty(); tag.remove_prefix(1)) {
    text += tag.front();
    using Entity = std::pair<std::string_view, char>;
    for (const auto& [entity, letter] : {Entity{"&amp;", '&'}, Entity{"&lt;", '<'}, Entity{"&gt;", '>'},
                                         Entity{"&quot;", '"'}, Entity{"&apos;", '\''}}) {
      if (!tag.starts_with(entity)) continue;
      text.back() = letter;
      tag.remove_prefix(entity.size() - 1);
      break;
    }
  }
  return text;
}

// CPLEX gives each variable a line of its own.
ValueLines from_xml(std::string_view text, const std::string& file) {
  ValueLines found;
  each_line(text, [&](std::string_view line, int number) {
    if (!trimmed(line).starts_with("<variable ")) return;
    const std::optional<double> value = to_number(xml_attribute(line, "value"));
    if (!value) refuse_at(file, number, "this variable has no number as its value; give one");
    found.values.push_back({.name = xml_attribute(line, "name"), .value = *value, .line = number});
  });
  return found;
}

ValueLines from_equations(const std::string& text, const ModelData& model) {
  ValueLines found;
  for (std::string_view rest = text; !trimmed(rest).empty();) {
    const std::string_view equation = rest.substr(0, rest.find(';'));
    rest.remove_prefix(std::min(rest.size(), equation.size() + 1));
    const std::size_t sign = equation.rfind('=');
    const auto value = sign == std::string_view::npos ? std::nullopt : to_number(trimmed(equation.substr(sign + 1)));
    const std::string name(trimmed(equation.substr(0, sign)));
    if (!value || (name.find('=') != std::string::npos && !model.knows(name)))
      refuse_at(text, 0, "this is no file, and no list of values; write one as 'cut_3 = 1; cut_7 = 1'");
    if (model.column_by_name.contains(name) && model.stage(model.column_by_name.at(name)) != Stage::uncertain)
      refuse_at(text, 0, name + " is not uncertain; a scenario gives values only to what is, such as a varied bound");
    found.values.push_back({.name = name, .value = *value, .line = 0});
  }
  return found;
}

ValueLines lines_in(std::string_view text, const std::string& file, const ModelData& model, Stage stage,
                    std::vector<std::string>& notes) {
  if (trimmed(text).starts_with('{')) return from_json(text, file, ModelNames(model), stage, notes);
  return trimmed(text).starts_with("<?xml") ? from_xml(text, file) : read_value_lines(text, file, model);
}

Values needed_values_in(const ValueLines& found, const std::string& file, const ModelData& model, Stage stage,
                        const std::function<bool(const std::string&)>& is_needed) {
  const ModelNames names(model);
  Values values;
  for (const auto& [written, value, line] : found.values) {
    const std::string name = names.spelt(written);
    if (!model.knows(name))
      refuse_at(file, line, fmt::format("the model has no variable {}; check the spelling", name));
    const auto column = model.column_by_name.find(name);
    if (column == model.column_by_name.end() || model.stage(column->second) != stage) continue;
    if (values.contains(name)) refuse_at(file, line, fmt::format("{} is given twice; keep one of its values", name));
    values.set(name, value);
  }
  for (const Variable& variable : model.variables) {
    if (variable.stage() != stage || values.contains(variable.name())) continue;
    if (!found.omits_zeros) {
      if (!is_needed(variable.name())) continue;
      refuse_at(
          file, 0,
          fmt::format("there is no value for {}; give one for each {} variable", variable.name(), to_string(stage)));
    }
    values.set(variable.name(), 0);
  }
  return values;
}

}  // namespace

// JSON needs no decoding, which would make one name of two that differ only in their typography.
std::string text_of_values(const std::filesystem::path& path) {
  std::string bytes = unpacked(read_bytes(path), path.string());
  if (bytes.starts_with('{') && nlohmann::json::accept(bytes)) return bytes;
  return decoded(bytes, path.string());
}

Values values_in(std::string_view text, const std::string& file, const ModelData& model, Stage stage,
                 std::vector<std::string>& notes) {
  return needed_values_in(lines_in(text, file, model, stage, notes), file, model, stage,
                          [](const std::string&) { return true; });
}

Values read_scenario(const std::filesystem::path& path, const Model& model, const Values& rest,
                     std::vector<std::string>& notes) {
  const ModelData& data = ModelData::of(model);
  const std::string file = path.string();
  std::error_code unknown;
  const ValueLines found = file.find('=') != std::string::npos && !std::filesystem::exists(path, unknown)
                               ? from_equations(file, data)
                               : lines_in(text_of_values(path), file, data, Stage::uncertain, notes);
  const NameSet observed = observed_name_set(data);
  const auto is_needed = [&](const std::string& name) { return observed.contains(name) && !rest.contains(name); };
  Values scenario = needed_values_in(found, file, data, Stage::uncertain, is_needed);
  if (scenario.empty() && !found.values.empty() && !rest.empty())
    refuse_at(file, 0, "none of these variables is uncertain; a scenario gives values only to those that are");
  for (const auto& [name, value] : rest) {
    if (!scenario.contains(name)) scenario.set(name, value);
  }
  return scenario;
}

Values read_values(const std::filesystem::path& path, const Model& model, Stage stage,
                   std::vector<std::string>& notes) {
  return values_in(text_of_values(path), path.string(), ModelData::of(model), stage, notes);
}

Values read_partial_scenario(const std::filesystem::path& path, const Model& model,
                             const std::vector<std::string>& optional, std::vector<std::string>& notes) {
  Values unknown;
  for (const std::string& name : optional) unknown.set(name, std::nan(""));
  Values known;
  for (const auto& [name, value] : read_scenario(path, model, unknown, notes)) {
    if (!std::isnan(value)) known.set(name, value);
  }
  return known;
}

std::optional<Policy> policy_in_result(std::string_view text, const std::string& file, const ModelData& model) {
  const nlohmann::json json = nlohmann::json::parse(text, nullptr, false);
  if (!json.is_object() || !json.contains("policy")) return std::nullopt;
  try {
    return policy_in(json.at("policy"), model);
  } catch (const InputError& error) {
    refuse_at(file, 0, error.what());
  }
}

std::optional<Policy> read_policy(const std::filesystem::path& path, const Model& model) {
  return policy_in_result(text_of_values(path), path.string(), ModelData::of(model));
}

Values read_values(const std::filesystem::path& path, const Model& model, Stage stage) {
  std::vector<std::string> notes;
  return read_values(path, model, stage, notes);
}

}  // namespace seawall
