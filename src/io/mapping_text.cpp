// A mapping as the command takes it: `surge_0 = 0.5 + 0.2 open_0; surge_1 = 1`.
#include <fmt/format.h>

#include "io/encoding.hpp"
#include "io/lp_reader.hpp"
#include "io/model_names.hpp"
#include "io/text.hpp"
#include "seawall/error.hpp"

namespace seawall {
namespace {

Expression expression_in(std::string_view text, const Model& model, const ModelNames& names) {
  const std::string place = fmt::format("the mapping's `{}`", trimmed(text));
  const ModelData& data = ModelData::of(model);
  Draft draft;
  try {
    draft = read_lp_sum(text, data);
  } catch (const InputError& error) {
    refuse_at(place, 0, error.what());
  }
  if (trimmed(text).empty() || !draft.objective.body.products.empty())
    refuse_at(place, 0, "expected a sum of terms, such as 0.5 + 0.2 open");
  Expression sum = draft.objective.body.linear.constant;
  for (const auto& [column, coefficient] : draft.objective.body.linear.terms) {
    const std::string name = names.spelt(draft.variables[column].name);
    if (!data.column_by_name.contains(name))
      refuse_at(place, 0, fmt::format("the model has no variable {}; check the spelling", name));
    sum += coefficient * data.variables[data.column_by_name.at(name)];
  }
  return sum;
}

}  // namespace

Mapping parse_mapping(const std::string& text, const Model& model) {
  std::string lines = decoded(text, "the mapping");
  std::ranges::replace(lines, ';', '\n');
  const ModelNames names(ModelData::of(model));
  Mapping mapping;
  each_line(lines, [&](std::string_view line, int) {
    if (trimmed(line).empty()) return;
    if (std::ranges::count(line, '=') != 1) {
      throw InputError(
          fmt::format("the mapping's `{}` is not one equation; write it as `u = 1 + 2 x; v = 0`", trimmed(line)));
    }
    const std::size_t sign = line.find('=');
    mapping.push_back(expression_in(line.substr(0, sign), model, names) ==
                      expression_in(line.substr(sign + 1), model, names));
  });
  return mapping;
}

}  // namespace seawall
