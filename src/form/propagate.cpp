#include "form/propagate.hpp"

#include <functional>
#include <limits>

#include "mip/tolerances.hpp"

namespace seawall {
namespace {

// The most that a row's body can be, as a finite part and a count of the unbounded terms.
class Activity {
 public:
  void add(double most) {
    if (std::isinf(most)) {
      ++unbounded_;
    } else {
      sum_ += most;
      size_ += std::abs(most);
    }
  }

  /// Rounded up, since a huge bound that is added and taken away again leaves an error.
  [[nodiscard]] double without(double most) const {
    if (unbounded_ > (std::isinf(most) ? 1 : 0)) return infinity;
    const long double rest = sum_ - (std::isinf(most) ? 0 : most);
    const long double error = 8 * std::numeric_limits<long double>::epsilon() * size_;
    return static_cast<double>(error > 1e-14 * std::abs(rest) && rest != 0 ? rest + error : rest);
  }

  [[nodiscard]] double size() const { return static_cast<double>(size_); }

 private:
  long double sum_ = 0;
  long double size_ = 0;
  int unbounded_ = 0;
};

double most_of(const Term& term, const Box& box) {
  return term.coefficient * (term.coefficient > 0 ? box[term.column].upper : box[term.column].lower);
}

// Applies `sign * value <= limit`, if that gains more than `least_gain`. The limit is a sum of terms of this size.
bool tighten(Domain& domain, double sign, double limit, double size, double least_gain) {
  double& near = sign > 0 ? domain.upper : domain.lower;
  const double far = sign * (sign > 0 ? domain.lower : domain.upper);
  if (domain.integer) limit = std::floor(limit + 10 * tolerance::margin);
  // Scaling would take a range that is only rounding for the column's size.
  const double noise = std::max(1e-12 * std::abs(far), domain.integer ? 0 : rounding_of_sums * size);
  if (std::isfinite(far) && std::abs(limit - far) <= noise) limit = far;
  const double old = sign * near;
  if (limit < far || !(old - limit > least_gain)) return false;
  near = sign * limit;
  return true;
}

// Returns whether any bound moved.
bool tighten_by(const Row& row, const std::vector<bool>& wanted, Box& box) {
  const Linear& linear = row.body.linear;
  Activity activity;
  activity.add(linear.constant);
  for (const Term& term : linear.terms) activity.add(most_of(term, box));
  for (const Product& term : row.body.products) {
    const Interval factor{.lower = term.coefficient, .upper = term.coefficient};
    activity.add((factor * range(box[term.left]) * range(box[term.right])).upper);
  }
  bool changed = false;
  for (const Term& term : linear.terms) {
    if (!wanted[term.column]) continue;
    const double limit = activity.without(most_of(term, box)) / std::abs(term.coefficient);
    const double size = activity.size() / std::abs(term.coefficient);
    // Slight gains can go on for ever, unless the row is just a bound.
    const double least_gain = linear.terms.size() == 1 ? 0 : tolerance::margin * size;
    changed |= tighten(box[term.column], term.coefficient > 0 ? -1 : 1, limit, size, least_gain);
  }
  return changed;
}

void in_passes(Box& box, const std::vector<Row>& rows, const std::vector<int>& columns,
               const std::function<void()>& after_pass) {
  std::vector<bool> wanted(box.size());
  for (const int column : columns) wanted[column] = true;
  const std::vector<Row> sides = inequalities(rows);
  constexpr int most_passes = 10;
  bool changed = true;
  for (int pass = 0; changed && pass < most_passes; ++pass) {
    changed = false;
    for (const Row& row : sides) changed |= tighten_by(row, wanted, box);
    after_pass();
  }
}

}  // namespace

void propagate(Box& box, const std::vector<Row>& rows, const std::vector<int>& columns) {
  in_passes(box, rows, columns, [] {});
}

void propagate_without_slivers(Box& box, const std::vector<Row>& rows, const std::vector<int>& columns) {
  // A range closes in on a point if it shrinks to this share in each of so many passes, and to that share in all.
  constexpr double in_one_pass = 0.9;
  constexpr int passes = 3;
  constexpr double in_all = 1.0 / 8;
  Box first_finite = box;
  Box last = box;
  std::vector<int> shrinks(box.size());
  in_passes(box, rows, columns, [&] {
    for (const int column : columns) {
      if (!range(last[column]).finite()) {
        first_finite[column] = box[column];
      } else if (range(box[column]).width() < in_one_pass * range(last[column]).width()) {
        ++shrinks[column];
      }
      last[column] = box[column];
    }
  });
  for (const int column : columns) {
    const bool is_narrow = range(box[column]).width() < in_all * range(first_finite[column]).width();
    if (!box[column].integer && shrinks[column] >= passes && is_narrow) box[column] = first_finite[column];
  }
}

Box implied_box(const Form& form) {
  Box box = form.box;
  propagate(box, form.first_stage, form.x);
  propagate(box, form.set, form.u);
  propagate(box, form.recourse, form.y);
  return box;
}

}  // namespace seawall
