#include "seawall/result.hpp"

#include <array>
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
  constexpr std::array names{"optimal",    "infeasible",      "unbounded",   "approximate",
                             "time_limit", "iteration_limit", "interrupted", "stalled"};
  return names.at(static_cast<std::size_t>(status));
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
