#include "master/benders_cut.hpp"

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
}

Interval BendersCut::excess(const Fixings& fixings, double cutoff) const {
  const double start = value_ - (is_of_cost_ ? cutoff : 0);
  Interval excess{.lower = start, .upper = start};
  for (std::size_t k = 0; k < changes_.size(); ++k) {
    if (fixings[k] == decision_[k]) continue;
    excess.lower += fixings[k] == open_x ? std::min(0.0, changes_[k]) : changes_[k];
    excess.upper += fixings[k] == open_x ? std::max(0.0, changes_[k]) : changes_[k];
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
