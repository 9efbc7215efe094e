#include "seawall/result.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <stdexcept>

namespace seawall {

Values::Values(std::initializer_list<Entry> entries) {
  for (const auto& [name, value] : entries) set(name, value);
}

void Values::set(const std::string& name, double value) {
  const auto [place, is_new] = places_.emplace(name, entries_.size());
  if (is_new) entries_.emplace_back(name, value);
  entries_[place->second].second = value;
}

double Values::at(const std::string& name) const {
  const auto place = places_.find(name);
  if (place == places_.end()) throw std::out_of_range("there is no value for " + name);
  return entries_[place->second].second;
}

std::string to_string(Status status) {
  constexpr std::array names{"optimal",         "infeasible",  "unbounded", "approximate",   "time_limit",
                             "iteration_limit", "interrupted", "stalled",   "out_of_memory", "unproven"};
  return names.at(static_cast<std::size_t>(status));
}

ScenarioSummary summarize(const std::vector<ScenarioResult>& scenarios, bool maximizes) {
  ScenarioSummary summary{.count = scenarios.size()};
  std::vector<double> values;
  for (const ScenarioResult& row : scenarios) {
    if (row.in_set == false) ++summary.outside_set;
    if (row.objective) {
      values.push_back(*row.objective);
    } else if (row.status == Status::infeasible) {
      ++summary.infeasible;
    } else {
      ++(row.status == Status::unbounded ? summary.unbounded : summary.unsolved);
    }
  }
  if (values.empty()) return summary;
  // Sorted first, so that not even the rounding of the mean depends on the order of the rows.
  std::ranges::sort(values);
  summary.mean = static_cast<double>(std::accumulate(values.begin(), values.end(), 0.0L) / values.size());
  summary.best = maximizes ? values.back() : values.front();
  summary.worst = maximizes ? values.front() : values.back();
  for (const double level : {0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99}) {
    const double place = level * static_cast<double>(values.size() - 1);
    const auto below = static_cast<std::size_t>(place);
    const double above = values[std::min(below + 1, values.size() - 1)];
    summary.quantiles.set(fmt::format("{}", level), std::lerp(values[below], above, place - std::floor(place)));
  }
  return summary;
}

double Result::operator[](const Variable& variable) const {
  const Values& values =
      *std::array{&first_stage, &worst_case, &recourse}.at(static_cast<std::size_t>(variable.stage()));
  if (candidate && !objective && !values.contains(variable.name())) {
    throw std::out_of_range("there is no proven value for " + variable.name() +
                            "; the best one found is in `candidate`");
  }
  return values.at(variable.name());
}

std::vector<double> Result::operator[](const std::vector<Variable>& variables) const {
  std::vector<double> values;
  values.reserve(variables.size());
  for (const Variable& variable : variables) values.push_back((*this)[variable]);
  return values;
}

}  // namespace seawall
