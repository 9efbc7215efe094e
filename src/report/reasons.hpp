// The explanation of a worst case, in the lines that the command's summary and the report share. They are plain text.
#pragma once

#include "model/model_data.hpp"
#include "report/verdict.hpp"

namespace seawall::report {

/// How many lines of a list are worth showing.
inline constexpr std::size_t most_reasons = 12;

/// The result with the values of its sets, and without the deviations behind them. `hidden` names more of those.
Result without_deviations(const ModelData& model, Result result, NameSet hidden = {});

struct DriverLine {
  std::string name;
  std::string nominal;
  std::string worst;
  double adds;
};
std::vector<DriverLine> driver_lines(const Result& result, const Spell& spell);

/// For each critical scenario, its objective and what sets it apart.
struct CriticalLines {
  std::string heading;
  std::vector<std::pair<std::string, std::string>> lines;
};
CriticalLines critical_lines(const Result& result, const Spell& spell);

/// The shadow prices that are not 0, the largest in size first.
std::vector<Values::Entry> largest_prices(const Result& result);

}  // namespace seawall::report
