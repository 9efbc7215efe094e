#include "provers/least_squares_gains.hpp"

#include <utility>

#include "tuning/constants.hpp"

namespace seawall {

LeastSquaresGains::LeastSquaresGains(const Form& form, const std::vector<Row>& rows, Solver& solver)
    : form_(&form),
      rows_(&rows),
      solver_(&solver),
      parts_(SetPart::all_of(form, solver)),
      size_(static_cast<int>(form.y.size())),
      causes_(form.box.size()) {
  std::vector<int> place_of(form.box.size());
  for (int place = 0; const int column : form.y) place_of[column] = place++;
  for (int number = 0; const Row& row : rows) {
    std::vector<Term>& responses = responses_.emplace_back();
    for (const auto& [column, coefficient] : row.body.linear.terms) {
      if (form.stage[column] == Stage::recourse)
        responses.push_back({.column = place_of[column], .coefficient = coefficient});
      if (form.stage[column] == Stage::uncertain)
        causes_[column].push_back({.column = number, .coefficient = coefficient * range(form.box[column]).width()});
    }
    const bool is_bound = responses.size() == 1 && !row.equation && !form.holds(row.body, Stage::uncertain);
    places_.push_back(is_bound || responses.empty() || &row == &rows.back() ? -1 : size_++);
    ++number;
  }
  std::vector<double> signs(form.y.size(), 1);
  signs.resize(size_, -1);
  const std::vector<Ldl::Entry> pattern = entries(Point(rows.size(), 1));
  const Ldl& ldl = ldl_.emplace(pattern, signs, solver);
  const auto size = static_cast<double>(pattern.size());
  solver.charge(5e-7 * size);
  effort_of_solves_ = 1e-4 + 1e-9 * ldl.work() + 1e-8 * static_cast<double>(form.u.size()) * (size + ldl.entries());
}

double LeastSquaresGains::effort() const {
  double total = effort_of_solves_;
  for (const SetPart& part : parts_) total += static_cast<double>(places_.size()) * part.effort();
  return total;
}

// Of the optimality conditions, with a multiplier for each row that has a place.
std::vector<Ldl::Entry> LeastSquaresGains::entries(const Point& weights) const {
  std::vector<Ldl::Entry> all;
  for (int place = 0; std::cmp_less(place, form_->y.size()); ++place)
    all.push_back({.row = place, .column = place, .value = tuning::least_squares::least_weight});
  for (std::size_t row = 0; row + 1 < places_.size(); ++row) {
    const int own = places_[row];
    if (own >= 0) all.push_back({.row = own, .column = own, .value = (*rows_)[row].equation ? 0 : -1 / weights[row]});
    for (const auto& [place, coefficient] : responses_[row]) {
      all.push_back(own >= 0
                        ? Ldl::Entry{.row = own, .column = place, .value = coefficient}
                        : Ldl::Entry{.row = place, .column = place, .value = weights[row] * coefficient * coefficient});
    }
  }
  return all;
}

// They are worked out from the gains, so they hold however inexact the solve was.
Point LeastSquaresGains::slopes_along(int column) const {
  Point side(size_);
  Point slopes(places_.size());
  for (const auto& [row, change] : causes_[column]) {
    slopes[row] += change;
    if (places_[row] >= 0) side[places_[row]] -= change;
  }
  const Point gains = size_ > 0 ? ldl_.value().solve(side) : side;
  for (std::size_t row = 0; row < slopes.size(); ++row) {
    for (const auto& [place, coefficient] : responses_[row]) slopes[row] += coefficient * gains[place];
  }
  return slopes;
}

std::vector<Swing> LeastSquaresGains::swings(const Point& weights) {
  ldl_.value().factor(entries(weights));
  solver_->charge(effort_of_solves_);
  std::vector<Swing> swings(places_.size());
  std::vector<std::vector<Term>> falls(places_.size());
  for (SetPart& part : parts_) {
    for (int place = 0; const int column : part.u) {
      solver_->stop_if_due();
      for (std::size_t row = 0; const double slope : slopes_along(column)) {
        swings[row].norm += slope * slope;
        // Gains fade with distance. Leaving the faint ones to the box keeps the memory in proportion to the horizon.
        if ((*rows_)[row].equation || !(std::abs(slope) > tuning::least_squares::faint_slope)) {
          swings[row].fall += (*rows_)[row].equation || !(slope > 0) ? std::abs(slope) : 0;
        } else {
          falls[row].push_back({.column = place, .coefficient = -slope});
        }
        ++row;
      }
      ++place;
    }
    for (std::size_t row = 0; row < falls.size(); ++row) {
      if (!falls[row].empty()) swings[row].fall += part.most(falls[row]);
      falls[row].clear();
    }
  }
  for (Swing& swing : swings) swing.norm = std::sqrt(swing.norm);
  return swings;
}

}  // namespace seawall
