#include "report/reasons.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "model/nominal.hpp"

namespace seawall::report {
namespace {

constexpr std::size_t most_changes = 6;

// Among the values that have a nominal one.
std::vector<std::string> changes(const Values& scenario, const Values& from, const Values& nominal,
                                 const Spell& spell) {
  std::vector<std::string> words;
  for (const auto& [name, value] : scenario) {
    if (!nominal.contains(name) || !from.contains(name)) continue;
    if (std::abs(value - from.at(name)) > 1e-6 * std::abs(value) + 1e-9) words.push_back(name + " = " + spell(value));
  }
  return words;
}

std::string joined(std::vector<std::string> words) {
  const std::size_t more = words.size() - std::min(words.size(), most_changes);
  words.resize(words.size() - more);
  if (more > 0) words.push_back(fmt::format("and {} more", more));
  return words.empty() ? "none" : fmt::format("{}", fmt::join(words, ", "));
}

}  // namespace

Result without_deviations(const ModelData& model, Result result, NameSet hidden) {
  hidden.merge(DefinedValues(model).deviations());
  if (hidden.empty()) return result;
  const auto strip = [&](Values& scenario) {
    for (const auto& [name, value] : std::exchange(scenario, {})) {
      if (!hidden.contains(name)) scenario.set(name, value);
    }
  };
  strip(result.worst_case);
  strip(result.nominal_scenario);
  if (result.candidate) strip(result.candidate->worst_case);
  if (result.nominal_plan) strip(result.nominal_plan->worst_case);
  if (result.robust_plan) strip(result.robust_plan->worst_case);
  for (Defeat& defeat : result.defeats) strip(defeat.scenario);
  for (CriticalScenario& critical : result.critical) strip(critical.worst_case);
  return result;
}

std::vector<DriverLine> driver_lines(const Result& result, const Spell& spell) {
  std::vector<DriverLine> lines;
  for (const auto& [name, adds] : result.drivers) {
    const auto cell = [&, &own = name](const Values& values) {
      return values.contains(own) ? spell(values.at(own)) : "-";
    };
    lines.push_back(
        {.name = name, .nominal = cell(result.nominal_scenario), .worst = cell(result.worst_case), .adds = adds});
  }
  return lines;
}

CriticalLines critical_lines(const Result& result, const Spell& spell) {
  const Values& nominal = result.nominal_scenario;
  const bool are_few = std::ranges::all_of(result.critical, [&](const CriticalScenario& one) {
    return changes(one.worst_case, nominal, nominal, spell).size() <= most_changes;
  });
  CriticalLines found{.heading = are_few ? "Its deviations" : "Its changes from the worst case", .lines = {}};
  for (const auto& [scenario, objective] : result.critical) {
    found.lines.emplace_back(objective ? spell(*objective) : "no recourse",
                             joined(changes(scenario, are_few ? nominal : result.worst_case, nominal, spell)));
  }
  return found;
}

std::vector<Values::Entry> largest_prices(const Result& result) {
  std::vector<Values::Entry> prices(result.duals.begin(), result.duals.end());
  std::erase_if(prices, [](const Values::Entry& price) { return price.second == 0; });
  std::ranges::stable_sort(prices, std::greater(), [](const Values::Entry& price) { return std::abs(price.second); });
  return prices;
}

}  // namespace seawall::report
