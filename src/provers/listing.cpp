#include "provers/listing.hpp"

#include <utility>

#include "form/classify.hpp"
#include "mip/bases.hpp"
#include "mip/tolerances.hpp"

namespace seawall {
namespace {

// An integer takes each of its values. A continuous u is at one of its bounds, or is basic and held by tight rows.
class Lister {
 public:
  Lister(const Form& form, int most, const Solver& solver, std::function<bool(const Point&)> visit)
      : form_(&form),
        solver_(&solver),
        rows_(inequalities(form.set)),
        directions_(harmful_directions(form)),
        box_(form.box),
        point_(form.box.size()),
        visit_(std::move(visit)),
        steps_left_(100 * most) {
    for (const Row& row : form.set) {
      if (row.body.holds([&](int column) { return !form.box[column].integer; })) holding_.push_back(row.body.linear);
    }
  }

  /// False once the set proves too large, or the visitor has seen enough.
  bool branch(std::size_t depth) {  // NOLINT(misc-no-recursion): as deep as there are columns in u
    if (!step()) return false;
    const auto may_hold = [&](const Row& row) { return range(row.body, box_).upper >= -tolerance::solver; };
    if (!std::ranges::all_of(rows_, may_hold)) return true;
    if (depth == form_->u.size()) return try_bases();
    const int column = form_->u[depth];
    const Domain whole = box_[column];
    const double last_step = whole.integer ? whole.upper - whole.lower : 1;
    for (int rung = 0; rung <= last_step; ++rung) {
      point_[column] = rung == last_step ? whole.upper : whole.lower + rung;
      box_[column].lower = box_[column].upper = point_[column];
      if (!branch(depth + 1)) return false;
    }
    box_[column] = whole;
    if (whole.integer || basic_.size() == holding_.size()) return true;
    basic_.push_back(column);
    const bool go_on = branch(depth + 1);
    basic_.pop_back();
    return go_on;
  }

 private:
  bool step() {
    if (steps_left_ % 64 == 0) solver_->stop_if_due();
    return --steps_left_ >= 0;
  }

  bool try_bases() {
    std::vector<int> tight = first_subset(static_cast<int>(basic_.size()));
    do {
      if (!step()) return false;
      if (!solve_basis(tight) || !is_member()) continue;
      if (std::ranges::none_of(form_->u, [&](int column) { return is_outdone(column); }) && !visit_(point_))
        return false;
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
      return point_[column] > box_[column].lower && point_[column] < box_[column].upper;
    };
    return solved.size() == tight.size() && std::ranges::all_of(basic_, inside);
  }

  [[nodiscard]] bool is_member() const {
    return std::ranges::all_of(rows_, [&](const Row& row) { return row.body.at(point_) >= -tolerance::solver; });
  }

  // Whether the column can move the harmful way.
  bool is_outdone(int column) {
    const Domain& domain = form_->box[column];
    const double move = directions_[column] * (domain.integer ? 1 : range(domain).width() / 1024);
    const double next = point_[column] + move;
    const auto allows = [&](const Row& row) {
      const double change = move * row.body.linear.coefficient(column);
      return change >= 0 || row.body.at(point_) + change >= 0;
    };
    return move != 0 && next >= domain.lower && next <= domain.upper && std::ranges::all_of(rows_, allows);
  }

  const Form* form_;
  const Solver* solver_;
  std::vector<Row> rows_;
  /// The rows that can hold a basic column in place.
  std::vector<Linear> holding_;
  std::vector<int> directions_;
  Box box_;
  Point point_;
  std::vector<int> basic_;
  std::function<bool(const Point&)> visit_;
  int steps_left_;
};

}  // namespace

bool list_scenarios(const Form& at_x, int most, const Solver& solver, const std::function<bool(const Point&)>& visit) {
  constexpr std::size_t deepest_recursion = 2000;
  if (at_x.u.size() > deepest_recursion) return false;
  if (has_integer_recourse(at_x) && !at_x.continuous(at_x.u).empty()) return false;
  int count = 0;
  if (!Lister(at_x, most, solver, [&](const Point&) { return ++count <= most; }).branch(0) || count == 0) return false;
  const auto visit_member = [&](const Point& member) {
    Binding binding = constants(member);
    resolve(at_x, binding);
    return visit(values_of(binding, {}));
  };
  return Lister(at_x, most, solver, visit_member).branch(0);
}

}  // namespace seawall
