#include "provers/vertices.hpp"

#include <utility>

#include "form/classify.hpp"
#include "mip/bases.hpp"
#include "mip/tolerances.hpp"

namespace seawall {
namespace {

// An integer takes each of its values. A continuous u is at one of its bounds, or is basic and held by tight rows.
class Lister {
 public:
  Lister(const Form& form, Solver& solver, VertexVisitor visit)
      : form_(&form),
        known_(zero_one_vertices(form)),
        solver_(&solver),
        visit_(std::move(visit)),
        rows_(inequalities(form.set)),
        entries_(form.box.size()),
        budget_of_(form.box.size(), -1),
        directions_(harmful_directions(form)),
        point_(form.box.size()) {
    for (int number = 0; const Row& row : rows_) {
      room_.push_back(range(row.body, form.box).upper);
      for (const Term& term : row.body.linear.terms) {
        entries_[term.column].push_back({.row = number, .coefficient = term.coefficient});
      }
      ++number;
    }
    if (known_) {
      for (int number = 0; const FractionalBudget& budget : known_->fractional) {
        for (const Term& term : form.set[budget.row].body.linear.terms) budget_of_[term.column] = number;
        ++number;
      }
      fraction_taken_.resize(known_->fractional.size());
      return;
    }
    for (const Row& row : form.set) {
      if (row.body.holds([&](int column) { return !form.box[column].integer; })) holding_.push_back(row.body.linear);
    }
  }

  bool list(double most) {
    constexpr std::size_t deepest_recursion = 2000;
    steps_left_ = most * static_cast<double>(100 + 2 * form_->u.size());
    return form_->u.size() <= deepest_recursion && branch(0);
  }

 private:
  struct Entry {
    int row;
    double coefficient;
  };

  bool step(double effort) {
    solver_->charge(effort);
    if (++steps_ % 1024 == 0) solver_->stop_if_due();
    return (steps_left_ -= effort / step_effort) >= 0;
  }

  // NOLINTBEGIN(misc-no-recursion): as deep as there are columns
  bool branch(std::size_t depth) {
    if (!step(step_effort)) return false;
    if (depth == form_->u.size()) return known_ ? offer() : try_bases();
    const int column = form_->u[depth];
    const Domain& domain = form_->box[column];
    const double last_rung = domain.integer ? domain.upper - domain.lower : 1;
    for (int rung = 0; rung <= last_rung; ++rung) {
      if (!step(step_effort / 4) || !branch_at(depth, rung == last_rung ? domain.upper : domain.lower + rung))
        return false;
    }
    bool go_on = true;
    if (const int budget = budget_of_[column]; budget >= 0 && !fraction_taken_[budget]) {
      const double part = known_.value().fractional[budget].fraction * range(domain).width();
      fraction_taken_[budget] = true;
      go_on = branch_at(depth, entries_[column].front().coefficient < 0 ? domain.lower + part : domain.upper - part);
      fraction_taken_[budget] = false;
    } else if (!domain.integer && basic_.size() < holding_.size()) {
      basic_.push_back(column);
      go_on = branch(depth + 1);
      basic_.pop_back();
    }
    return go_on;
  }

  bool branch_at(std::size_t depth, double value) {
    const int column = form_->u[depth];
    const Domain& domain = form_->box[column];
    point_[column] = value;
    bool fits = true;
    for (const auto& [row, coefficient] : entries_[column]) {
      undo_.push_back(room_[row]);
      room_[row] -= coefficient * ((coefficient > 0 ? domain.upper : domain.lower) - value);
      fits = fits && room_[row] >= -tolerance::solver;
    }
    const bool go_on = !fits || branch(depth + 1);
    for (auto entry = entries_[column].rbegin(); entry != entries_[column].rend(); ++entry) {
      room_[entry->row] = undo_.back();
      undo_.pop_back();
    }
    return go_on;
  }
  // NOLINTEND(misc-no-recursion)

  // With every u in place, a row's room is its slack.
  bool offer() {
    if (!step(step_effort * static_cast<double>(form_->u.size()) / 4)) return false;
    for (std::size_t k = 0; k < fraction_taken_.size(); ++k) {
      if (fraction_taken_[k] && form_->set[known_.value().fractional[k].row].body.at(point_) > tolerance::margin)
        return true;
    }
    return is_outdone(room_) || visit_(point_);
  }

  bool try_bases() {
    std::vector<int> tight = first_subset(static_cast<int>(basic_.size()));
    do {
      const std::size_t inversion = basic_.size() * basic_.size() * basic_.size() / 8;
      if (!step(step_effort * static_cast<double>(10 + rows_.size() + inversion))) return false;
      if (!solve_basis(tight)) continue;
      std::vector<double> slacks;
      for (const Row& row : rows_) slacks.push_back(row.body.at(point_));
      const bool member = std::ranges::all_of(slacks, [](double slack) { return slack >= -tolerance::solver; });
      if (member && !is_outdone(slacks) && !visit_(point_)) return false;
    } while (next_subset(tight, static_cast<int>(holding_.size())));
    return true;
  }

  bool solve_basis(const std::vector<int>& tight) {
    for (const int column : basic_) point_[column] = 0;
    Matrix basis;
    std::vector<double> rest;
    for (const int row : tight) {
      rest.push_back(holding_[row].at(point_));
      basis.emplace_back();
      for (const int column : basic_) basis.back().push_back(holding_[row].coefficient(column));
    }
    const Matrix solved = inverse(basis);
    for (std::size_t i = 0; i < solved.size(); ++i) {
      for (std::size_t j = 0; j < rest.size(); ++j) point_[basic_[i]] -= solved[i][j] * rest[j];
    }
    // At a bound, the same vertex comes up with that column not basic.
    const auto inside = [&](int column) {
      return point_[column] > form_->box[column].lower && point_[column] < form_->box[column].upper;
    };
    return solved.size() == tight.size() && std::ranges::all_of(basic_, inside);
  }

  // Whether some u can move the harmful way.
  [[nodiscard]] bool is_outdone(const std::vector<double>& slacks) const {
    return std::ranges::any_of(form_->u, [&](int column) {
      const Domain& domain = form_->box[column];
      const double move = directions_[column] * (domain.integer ? 1 : range(domain).width() / 1024);
      const double next = point_[column] + move;
      const auto allows = [&](const Entry& entry) {
        return move * entry.coefficient >= 0 || slacks[entry.row] + move * entry.coefficient >= 0;
      };
      return move != 0 && next >= domain.lower && next <= domain.upper && std::ranges::all_of(entries_[column], allows);
    });
  }

  static constexpr double step_effort = 2e-8;

  const Form* form_;
  std::optional<ZeroOneVertices> known_;
  Solver* solver_;
  VertexVisitor visit_;
  std::vector<Row> rows_;
  std::vector<std::vector<Entry>> entries_;
  /// The most that each row can still be.
  std::vector<double> room_;
  std::vector<double> undo_;
  std::vector<int> budget_of_;
  std::vector<bool> fraction_taken_;
  /// The rows that can hold a basic column in place, where the vertices are not known.
  std::vector<Linear> holding_;
  std::vector<int> basic_;
  std::vector<int> directions_;
  Point point_;
  double steps_left_ = 0;
  std::int64_t steps_ = 0;
};

}  // namespace

bool list_vertices(const Form& at_x, double most, Solver& solver, const VertexVisitor& visit) {
  return Lister(at_x, solver, visit).list(most);
}

}  // namespace seawall
