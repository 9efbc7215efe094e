#include "multistage/dynamic_program.hpp"

#include "mip/partition.hpp"

namespace seawall {
namespace {

// For each period, the u that the set's rows tie to its own. Empty if they tie two periods.
std::vector<std::vector<int>> factors_of_set(const MultistageForm& stages) {
  const Form& form = stages.form;
  Partition parts(form.box.size());
  for (const Row& row : form.set) {
    for (const Term& term : row.body.linear.terms) parts.join(term.column, row.body.linear.terms.front().column);
  }
  std::map<int, int> period_of_part;
  for (const int column : form.u) {
    const int period = stages.place[column];
    if (period < stages.count() && period_of_part.emplace(parts.root(column), period).first->second != period)
      return {};
  }
  std::vector<std::vector<int>> factors(stages.periods.size());
  for (const int column : form.u) {
    if (const auto period = period_of_part.find(parts.root(column)); period != period_of_part.end())
      factors[period->second].push_back(column);
  }
  return factors;
}

}  // namespace

std::optional<DynamicProgram> DynamicProgram::of(const MultistageForm& stages, Paths& paths,
                                                 const Parameters& parameters) {
  const Form& form = stages.form;
  const auto is_later_integer = [&](int column) { return form.box[column].integer && stages.place[column] > 0; };
  if (!form.balls.empty() || std::ranges::any_of(form.y, is_later_integer)) return std::nullopt;
  DynamicProgram found;
  found.columns_ = factors_of_set(stages);
  if (!found.columns_.empty()) found.states = states_of(stages, parameters.multistage.most_states);
  if (found.states.size() < 2) return std::nullopt;
  for (int period = 0; period <= found.last(); ++period) {
    // A u that moves the state is milder in no direction.
    std::vector<Row> rows = stages.periods[period].rows;
    for (const State& state : found.states[period]) rows.push_back({.body = state.sum, .equation = true});
    found.vertices.push_back(
        paths.vertices(found.columns_[period], rows, stages.periods[period].cost, parameters.multistage.most_vertices));
    if (found.vertices.back().empty()) return std::nullopt;
  }
  found.known_.resize(form.box.size());
  return found;
}

std::vector<Linear> DynamicProgram::sums(int period) const {
  std::vector<Linear> all;
  for (const State& state : states[period]) all.push_back(state.sum);
  return all;
}

void DynamicProgram::reveal(int period, std::size_t vertex, Point& point) const {
  for (std::size_t k = 0; const int column : columns_[period]) point[column] = vertices[period][vertex][k++];
}

const Point& DynamicProgram::known(int period, const Point& state, std::size_t vertex) {
  for (const int column : std::exchange(in_use_, columns_[period])) known_[column] = 0;
  for (std::size_t k = 0; k < state.size(); ++k) known_[in_use_.emplace_back(states[period - 1][k].pivot)] = state[k];
  reveal(period, vertex, known_);
  return known_;
}

}  // namespace seawall
