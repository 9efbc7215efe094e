#include "master/benders_cut.hpp"

#include <utility>

namespace seawall {

BendersCut::BendersCut(const Form& form, const Scenario& scenario) : is_of_cost_(!scenario.defeats()) {
  const Point& point = scenario.point;
  const auto changes_of = [&](const Bilinear& body) {
    std::vector<double> changes(form.x.size());
    body.differentiate([&](int column, const Linear& slope) {
      if (form.stage[column] != Stage::first_stage) return;
      changes[std::ranges::lower_bound(form.x, column) - form.x.begin()] += slope.at(point) * (1 - 2 * point[column]);
    });
    return changes;
  };
  const Bilinear bound = Bilinear(scenario.piece).add(form.first_stage_cost(), is_of_cost_ ? 1 : 0);
  value_ = bound.at(point) - (is_of_cost_ ? 0 : tolerance::feasibility);
  changes_ = changes_of(bound);
  for (const int column : form.x) decision_.push_back(point[column] > 0.5 ? 1 : 0);
  for (const Row& row : form.set) {
    if (!form.holds(row.body, Stage::first_stage)) continue;
    const std::vector<double> changes = changes_of(row.body);
    double least = row.body.at(point);
    for (const double change : changes) least += std::min(0.0, change);
    for (std::size_t k = 0; k < changes.size(); ++k) {
      if (row.equation ? changes[k] != 0 : changes[k] < 0 && least < -tolerance::solver) changes_[k] = -infinity;
    }
  }
  for (int k = 0; std::cmp_less(k, changes_.size()); ++k)
    slopes_.push_back({.column = k, .coefficient = decision_[k] == 0 ? changes_[k] : -changes_[k]});
  std::ranges::stable_sort(slopes_, {}, &Term::coefficient);
}

Interval BendersCut::propagate(Fixings& fixings, double cutoff, const Cardinalities& cardinalities,
                               std::vector<Room>& rooms) const {
  const double start = value_ - (is_of_cost_ ? cutoff : 0);
  Interval excess{.lower = start, .upper = start};
  for (const auto& [k, slope] : slopes_) {
    const double change = changes_[k];
    if (fixings[k] != open_x) {
      if (fixings[k] != decision_[k]) excess = {.lower = excess.lower + change, .upper = excess.upper + change};
      continue;
    }
    excess.upper += std::max(0.0, change);
    Room& room = rooms[cardinalities.group_of(k)];
    const bool is_one = slope < 0 && room.left > 0;
    if (is_one && --room.left == 0) room.last = slope;
    if (is_one == (decision_[k] == 0)) excess.lower += change;
  }
  if (excess.lower > 0 || excess.lower == -infinity) return excess;
  const double most_lost = std::ranges::min(rooms, {}, &Room::last).last;
  for (auto term = slopes_.rbegin(); term != slopes_.rend() && excess.lower + term->coefficient > most_lost; ++term) {
    const auto [k, slope] = *term;
    if (fixings[k] == open_x && excess.lower + slope > rooms[cardinalities.group_of(k)].last) fixings[k] = 0;
  }
  return excess;
}

// By how much the excess is below its most, with this x at this value.
double BendersCut::term(std::size_t k, double most, double value) const {
  const bool is_worst_at_one = (changes_[k] > 0) == (decision_[k] == 0);
  return std::min(std::abs(changes_[k]), most) * (is_worst_at_one ? 1 - value : value);
}

Linear BendersCut::row(const Fixings& fixings, double most) const {
  Linear row = 1;
  int place = 0;
  for (std::size_t k = 0; k < changes_.size(); ++k) {
    if (fixings[k] != open_x) continue;
    const double slope = (term(k, most, 0) - term(k, most, 1)) / most;
    row.constant -= term(k, most, 0) / most;
    if (slope != 0) row.terms.push_back({.column = place, .coefficient = slope});
    ++place;
  }
  return row;
}

double BendersCut::row_at(const Fixings& fixings, double most, const Point& values) const {
  double relief = 0;
  for (std::size_t k = 0; k < changes_.size(); ++k) relief += fixings[k] == open_x ? term(k, most, values[k]) : 0;
  return 1 - relief / most;
}

}  // namespace seawall
