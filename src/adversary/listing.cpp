#include "adversary/listing.hpp"

#include <utility>

#include "form/classify.hpp"
#include "mip/tolerances.hpp"

namespace seawall {
namespace {

class Lister {
 public:
  Lister(const Form& form, int most, std::function<bool(const Box&)> visit)
      : form_(&form),
        rows_(inequalities(form.set)),
        directions_(harmful_directions(form)),
        box_(form.box),
        visit_(std::move(visit)),
        steps_left_(100 * most) {}

  /// False once the set proves too large, or the visitor has seen enough.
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
    return std::ranges::any_of(form_->u, [&](int column) { return outdone(column); }) || visit_(box_);
  }

  const Form* form_;
  std::vector<Row> rows_;
  std::vector<int> directions_;
  Box box_;
  std::function<bool(const Box&)> visit_;
  int steps_left_;
};

}  // namespace

bool list_scenarios(const Form& at_x, int most, const std::function<bool(const Point&)>& visit) {
  if (!at_x.continuous(at_x.u).empty()) return false;
  int count = 0;
  if (!Lister(at_x, most, [&](const Box&) { return ++count <= most; }).branch(0) || count == 0) return false;
  const auto visit_member = [&](const Box& member) {
    Binding binding(member.size());
    for (const int column : at_x.u) binding[column] = member[column].lower;
    resolve(at_x, binding);
    return visit(values_of(binding, {}));
  };
  return Lister(at_x, most, visit_member).branch(0);
}

}  // namespace seawall
