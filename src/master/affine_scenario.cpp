#include "master/affine_scenario.hpp"

#include <map>
#include <utility>

#include "form/classify.hpp"
#include "mip/kept_lp.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

// In the steps of x away from the point's decision. Its coefficients are linear in the LP's variables.
struct Polynomial {
  void add(const Polynomial& other, double factor) {
    constant.add(other.constant, factor);
    for (const auto& [column, slope] : other.slopes) slopes[column].add(slope, factor);
  }

  Linear constant;
  std::map<int, Linear> slopes{};
  std::map<std::pair<int, int>, Linear> products{};
};

class ScenarioLp {
 public:
  ScenarioLp(const Form& form, const Box& box, const WantedScenario& wanted)
      : form_(&form), box_(&box), point_(&wanted.point) {
    std::vector<int> open = decisions_in_set(form);
    std::erase_if(open, [&](int column) { return range(box[column]).width() == 0; });
    for (const int column : open) values_[column] = {.constant = at(column), .slopes = {{column, 1}}};
    for (const int column : wanted.moving) {
      Polynomial& value = values_[column];
      value.constant = wanted.is_exact ? at(column) : program.add_variable(form.box[column]);
      for (const int cause : open) value.slopes[cause] = program.add_variable(free_domain);
      require(along(Linear::of(column) - form.box[column].lower));
      require(along(form.box[column].upper - Linear::of(column)));
    }
    for (const Row& row : inequalities(form.set)) require(along(row.body));
    Binding at_decision = constants(wanted.point);
    for (const int column : form.u) at_decision[column] = Linear::of(column);
    const Polynomial harm = along(compose(wanted.harm, at_decision));
    Linear objective = harm.constant;
    for (const auto& [column, slope] : harm.slopes)
      objective.add(slope, tuning::affine_scenario::weight_of_centre * (steps(column).lower + steps(column).upper) / 2);
    program.maximize(objective);
  }

  [[nodiscard]] Linear value_of(int column, const Point& solution) const {
    const Polynomial& value = values_.at(column);
    Linear sum = value.constant.at(solution);
    for (const auto& [cause, slope] : value.slopes) {
      const double rate = slope.at(solution);
      if (std::abs(rate) * steps(cause).width() > rounding_of_sums) sum.add(Linear::of(cause) - at(cause), rate);
    }
    return sum;
  }

  Program program;

 private:
  [[nodiscard]] double at(int column) const { return (*point_)[column]; }
  [[nodiscard]] Interval steps(int column) const {
    return {.lower = (*box_)[column].lower - at(column), .upper = (*box_)[column].upper - at(column)};
  }
  [[nodiscard]] Polynomial along(int column) const {
    const auto known = values_.find(column);
    return known != values_.end() ? known->second : Polynomial{.constant = at(column)};
  }

  [[nodiscard]] Polynomial along(const Bilinear& body) const {
    Polynomial sum{.constant = body.linear.constant};
    for (const auto& [column, coefficient] : body.linear.terms) sum.add(along(column), coefficient);
    for (auto [x, u, coefficient] : body.products) {
      if (form_->stage[x] != Stage::first_stage) std::swap(x, u);
      const Polynomial other = along(u);
      sum.add(other, coefficient * at(x));
      if (!values_.contains(x)) continue;
      sum.slopes[x].add(other.constant, coefficient);
      for (const auto& [cause, slope] : other.slopes) sum.products[std::minmax(x, cause)].add(slope, coefficient);
    }
    return sum;
  }

  // Takes multiples of (first - a)(second - b), or of its negative, out of the row until the product is gone.
  void take_out(Polynomial& row, int first, int second, Linear rest) {
    const auto take = [&](double a, double b, double sign) {
      const Linear multiple = sign * program.add_variable(Domain{});
      rest -= multiple;
      row.slopes[first].add(multiple, b);
      row.slopes[second].add(multiple, a);
      row.constant.add(multiple, -a * b);
    };
    const Interval a = steps(first);
    const Interval b = steps(second);
    take(a.lower, b.upper, -1);
    if (first == second) {
      take(0, 0, 1);
    } else {
      take(a.upper, b.lower, -1);
      take(a.lower, b.lower, 1);
      take(a.upper, b.upper, 1);
    }
    program.require(rest == 0);
  }

  void require(Polynomial row) {
    for (const auto& [pair, coefficient] : row.products) take_out(row, pair.first, pair.second, coefficient);
    for (const auto& [column, slope] : row.slopes) {
      const auto [down, up] = steps(column);
      if (slope.terms.empty()) {
        row.constant += std::min(slope.constant * down, slope.constant * up);
        continue;
      }
      // The slope is a rise less a fall.
      const Linear fall = program.add_variable(Domain{});
      program.require(slope + fall >= 0);
      row.constant += down * (slope + fall) - up * fall;
    }
    program.require(row.constant >= 0);
  }

  const Form* form_;
  const Box* box_;
  const Point* point_;
  /// Of the x that are open, and of the u that move.
  std::map<int, Polynomial> values_;
};

}  // namespace

std::optional<std::vector<Definition>> affine_scenario(const Form& form, const Box& box, const WantedScenario& wanted,
                                                       Solver& solver) {
  const std::vector<int> decisions = decisions_in_set(form);
  const auto is_wide = [&](int column) { return tolerance::is_huge(range(box[column]).width()); };
  if (decisions.size() * wanted.moving.size() > tuning::affine_scenario::most_slopes ||
      std::ranges::any_of(decisions, is_wide))
    return std::nullopt;
  const ScenarioLp lp(form, box, wanted);
  solver.charge(3e-7 * static_cast<double>(lp.program.size()));
  const Solution best = KeptLp(lp.program, solver).solve();
  if (!best.solved()) return std::nullopt;
  std::vector<Definition> scenario;
  for (const int column : wanted.moving)
    scenario.push_back({.column = column, .value = lp.value_of(column, best.values)});
  return scenario;
}

}  // namespace seawall
