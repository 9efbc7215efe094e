#include "mip/bound_tightening.hpp"

#include "mip/tolerances.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

class Tightening {
 public:
  explicit Tightening(Box& box) : box_(&box) {}

  // From `sign * body >= 0`.
  void apply(const Linear& body, double sign) {
    const auto most_of = [&](const Term& term) {
      const Domain& domain = (*box_)[term.column];
      return sign * term.coefficient * (sign * term.coefficient > 0 ? domain.upper : domain.lower);
    };
    double most = sign * body.constant + tolerance::feasibility;
    int infinite = 0;
    for (const Term& term : body.terms) {
      const double own = most_of(term);
      if (std::isfinite(own)) most += own + tolerance::rounding * std::abs(own);
      if (!std::isfinite(own)) ++infinite;
    }
    for (const Term& term : body.terms) {
      const double own = most_of(term);
      if (infinite > (std::isfinite(own) ? 0 : 1)) continue;
      const double limit = ((std::isfinite(own) ? own : 0) - most) / (sign * term.coefficient);
      narrow(term.column, sign * term.coefficient > 0 ? Interval{.lower = limit, .upper = infinity}
                                                      : Interval{.lower = -infinity, .upper = limit});
    }
  }

  void apply(const Nonconvex& term) {
    narrow(term.product, widened(range((*box_)[term.left]) * range((*box_)[term.right])));
    divide(term.product, term.left, term.right);
    divide(term.product, term.right, term.left);
  }

  bool has_gained = false;
  bool is_empty = false;

 private:
  static Interval widened(Interval values) {
    return {.lower = values.lower - tolerance::feasibility * std::max(1.0, std::abs(values.lower)),
            .upper = values.upper + tolerance::feasibility * std::max(1.0, std::abs(values.upper))};
  }

  void divide(int product, int divisor, int quotient) {
    const auto [lower, upper, integer] = (*box_)[divisor];
    if (lower < tolerance::margin && upper > -tolerance::margin) return;
    narrow(quotient, widened(range((*box_)[product])) * Interval{.lower = 1 / upper, .upper = 1 / lower});
  }

  // Slight gains are left out, since rows that feed each other would make them without end.
  void narrow(int column, Interval values) {
    Domain& domain = (*box_)[column];
    if (domain.integer)
      values = {.lower = std::ceil(values.lower - tolerance::margin),
                .upper = std::floor(values.upper + tolerance::margin)};
    const double width = range(domain).width();
    if (values.lower > domain.upper + tolerance::margin || values.upper < domain.lower - tolerance::margin)
      is_empty = true;
    if (!std::isfinite(width) || width <= tolerance::margin) return;
    const Interval both{.lower = std::clamp(values.lower, domain.lower, domain.upper),
                        .upper = std::clamp(values.upper, domain.lower, domain.upper)};
    if (both.width() > (1 - tuning::spatial::least_narrowing) * width) return;
    if (!domain.integer && both.width() < tolerance::margin) return;
    domain = {.lower = both.lower, .upper = both.upper, .integer = domain.integer};
    has_gained = true;
  }

  Box* box_;
};

}  // namespace

bool tighten_bounds(const Program& program, Box& box) {
  for (int round = 0; round < tuning::spatial::rounds_of_tightening; ++round) {
    Tightening tightening(box);
    for (const Relation& row : program.rows) {
      tightening.apply(row.body, 1);
      if (row.equation) tightening.apply(row.body, -1);
    }
    for (const Nonconvex& term : program.nonconvex) tightening.apply(term);
    if (tightening.is_empty) return false;
    if (!tightening.has_gained) break;
  }
  return true;
}

}  // namespace seawall
