#include "adversary/listing.hpp"

#include <utility>

#include "form/classify.hpp"
#include "mip/tolerances.hpp"

namespace seawall {
namespace {

class Lister {
 public:
  Lister(const Form& form, int most)
      : form_(&form),
        rows_(inequalities(form.set)),
        directions_(harmful_directions(form)),
        box_(form.box),
        most_(most),
        steps_left_(100 * most) {}

  /// False once the set proves too large.
  bool branch(std::size_t depth) {  // NOLINT(misc-no-recursion): as deep as there are columns in u
    if (--steps_left_ < 0) return false;
    if (!may_hold()) return true;
    if (depth == form_->u.size()) return keep();
    const int column = form_->u[depth];
    const Domain whole = box_[column];
    for (int step = 0; step <= whole.upper - whole.lower; ++step) {
      box_[column].lower = box_[column].upper = whole.lower + step;
      if (!branch(depth + 1)) return false;
    }
    box_[column] = whole;
    return true;
  }

  std::vector<Point> scenarios;

 private:
  [[nodiscard]] bool may_hold() const {
    return std::ranges::all_of(rows_,
                               [&](const Row& row) { return range(row.body, box_).upper >= -tolerance::solver; });
  }

  bool outdone(int column) {
    const Domain here = box_[column];
    const double next = here.lower + directions_[column];
    if (next == here.lower || next < form_->box[column].lower || next > form_->box[column].upper) return false;
    box_[column].lower = box_[column].upper = next;
    const bool member = may_hold();
    box_[column] = here;
    return member;
  }

  bool keep() {
    if (std::ranges::any_of(form_->u, [&](int column) { return outdone(column); })) return true;
    Binding binding(box_.size());
    for (const int column : form_->u) binding[column] = box_[column].lower;
    resolve(*form_, binding);
    scenarios.push_back(values_of(binding, {}));
    return std::cmp_less_equal(scenarios.size(), most_);
  }

  const Form* form_;
  std::vector<Row> rows_;
  std::vector<int> directions_;
  Box box_;
  int most_;
  int steps_left_;
};

}  // namespace

std::optional<std::vector<Point>> list_scenarios(const Form& at_x, int most) {
  if (!at_x.continuous(at_x.u).empty()) return std::nullopt;
  Lister lister(at_x, most);
  if (!lister.branch(0) || lister.scenarios.empty()) return std::nullopt;
  return std::move(lister.scenarios);
}

}  // namespace seawall
