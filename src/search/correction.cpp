#include "search/correction.hpp"

#include <tuple>
#include <utility>

#include "form/classify.hpp"

namespace seawall {
namespace {

struct Guarded {
  double clearance;
  double value;
  /// The sum of the guards' multipliers.
  double price;
};

class Corrector {
 public:
  Corrector(const Form& form, const Scenario& worst, double accuracy, Solver& solver)
      : form_(&form), worst_(&worst), accuracy_(accuracy), solver_(&solver) {}

  /// The goal that defeats each of the responses to the worst case, as far as the set allows.
  [[nodiscard]] Cut cut_against(const std::vector<Scenario>& responses) const {
    Minimum least;
    std::vector<Bilinear> guards;
    double own_clearance = tolerance::margin;
    for (const Scenario& response : responses) {
      // A ray has no scale beside a dual point, so where there is a cost to maximise, rays are kept apart.
      const bool guard = response.defeats() && !worst_->defeats();
      (guard ? guards : least.pieces).push_back(response.piece);
      if (guard) own_clearance = std::min(own_clearance, response.violation);
    }
    const double steepest = steepest_slope(least.pieces);
    for (Bilinear& piece : least.pieces) piece = (1 / steepest) * piece;
    Cut cut{.point = worst_->point, .goal = {least}};
    if (guards.empty()) return cut;

    // A supremum lies where a guard reaches zero. Stay clear of it, by as much as the accuracy can pay for.
    const Guarded closest = guarded(cut, guards, own_clearance);
    Guarded chosen = closest;
    for (const double clearance : {tolerance::margin, 10 * tolerance::margin, 100 * tolerance::margin}) {
      const Guarded wider = guarded(cut, guards, clearance);
      if (wider.value > closest.value - accuracy_ / steepest / 2) chosen = wider;
    }
    for (Bilinear& guard : guards) guard.linear.constant -= chosen.clearance;
    cut.goal.push_back(penalty(4 * std::max(1.0, chosen.price), guards));
    return cut;
  }

  /// ICP: the response that does best against any scenario of the cut, if it does better than the worst case allows.
  /// Returns the point and whether it escapes.
  [[nodiscard]] std::pair<Point, bool> mildest(const Cut& cut) const {
    GoalProgram goal(*form_, cut);
    Program& program = goal.program;
    const Solution best = solver_->optimum(program);
    // Exactly: a range as thin as the solver's tolerance is where its presolve goes wrong.
    for (const Linear& minimum : goal.minima) program.require(minimum >= minimum.at(best.values));
    add_variables(program, *form_, form_->y, goal.binding);
    const Linear slack = worst_->defeats() ? program.add_variable(Domain{}) : 0;
    for (const Row& row : inequalities(form_->recourse))
      program.require(embed(program, row.body, goal.binding) + slack >= 0);
    program.minimize(worst_->defeats() ? slack : embed(program, form_->cost, goal.binding));
    const Solution found =
        solver_->solve(program, {.absolute_gap = worst_->defeats() ? 0 : accuracy_ / 2, .decisive = true});
    if (!found.solved()) return {{}, false};
    const double enough = worst_->defeats() ? worst_->violation / 2 : worst_->least_cost - accuracy_;
    return {values_of(goal.binding, found.values), found.objective < enough};
  }

  /// The integer response of `found`, in the worst case. If it does better there than the best response, it misses a
  /// row by less than an LP can tell. A small step away from where it was found then shows that row.
  [[nodiscard]] Scenario at_worst_case(const Point& found, Recourse& recourse) const {
    Scenario response = recourse.response_with(worst_->point, found);
    if (worst_->defeats() || response.cost >= worst_->least_cost - accuracy_) return response;
    const std::vector<int> moving = form_->continuous(form_->u);
    double distance = 0;
    for (const int column : moving) distance = std::max(distance, std::abs(worst_->point[column] - found[column]));
    if (distance == 0) return response;
    // The two points may themselves be only a tolerance apart.
    const double step = std::max(1e-3, 100 * tolerance::margin / distance);
    Point beyond = worst_->point;
    for (const int column : moving) beyond[column] += step * (beyond[column] - found[column]);
    Scenario missed = recourse.response_with(beyond, found);
    return missed.defeats() ? missed : response;
  }

  /// Where the goal is indifferent the master would pick the mildest scenario, so it leans the harmful way.
  void break_ties(Cut& cut) const {
    const std::vector<int> directions = harmful_directions(*form_);
    Linear harm;
    for (const int column : form_->continuous(form_->u)) harm.add(Linear::of(column), directions[column]);
    if (harm.terms.empty()) return;
    const double optimum = solver_->optimum(GoalProgram(*form_, cut).program).objective;
    for (const double weight : {1e-2, 1e-3}) {
      Cut leaning = cut;
      leaning.goal.push_back({.weight = weight, .pieces = {harm}});
      const GoalProgram goal(*form_, leaning);
      const Solution best = solver_->optimum(goal.program);
      if (best.objective + weight * goal.minima.back().at(best.values) <= optimum + tolerance::rounding) {
        // Halved, so that no scenario that is worse for the goal itself can tie.
        leaning.goal.back().weight /= 2;
        cut = std::move(leaning);
        return;
      }
    }
  }

 private:
  [[nodiscard]] double steepest_slope(const std::vector<Bilinear>& pieces) const {
    double steepest = 0;
    for (const Bilinear& piece : pieces) {
      piece.differentiate([&](int column, const Linear& slope) {
        if (form_->stage[column] != Stage::uncertain || form_->box[column].integer) return;
        steepest = std::max(steepest, std::abs(slope.at(worst_->point)));
      });
    }
    // Slopes that are mere rounding must not be blown up.
    return steepest > tolerance::solver ? steepest : 1;
  }

  // The cut's LP with the guards as hard rows.
  [[nodiscard]] Guarded guarded(const Cut& cut, const std::vector<Bilinear>& guards, double clearance) const {
    GoalProgram goal(*form_, cut);
    std::vector<int> rows;
    rows.reserve(guards.size());
    for (const Bilinear& guard : guards) {
      rows.push_back(goal.program.require(embed(goal.program, guard, goal.binding) >= clearance));
    }
    const Solution best = solver_->solve(goal.program);
    Guarded result{.clearance = clearance, .value = -best.objective, .price = 0};
    for (const int row : rows) result.price += best.solved() ? std::abs(best.duals[row]) : 1;
    return result;
  }

  const Form* form_;
  const Scenario* worst_;
  double accuracy_;
  Solver* solver_;
};

}  // namespace

Correction correct(const Form& form, const Scenario& worst, double accuracy, Recourse& recourse, Solver& solver) {
  if (form.continuous(form.u).empty()) return {.cut = {.point = worst.point}};
  const Corrector corrector(form, worst, accuracy, solver);
  const std::vector<int> integers = form.integers(form.y);
  std::vector<Scenario> responses{worst};
  Correction correction{.cut = corrector.cut_against(responses)};
  while (!integers.empty()) {
    bool escapes = false;
    std::tie(correction.mildest, escapes) = corrector.mildest(correction.cut);
    const auto same = [&](const Scenario& known) { return agree(known.point, correction.mildest, integers); };
    if (!escapes || std::ranges::any_of(responses, same)) break;
    // The new dual is taken at the worst case, not where the response was found: then no response can return.
    responses.push_back(corrector.at_worst_case(correction.mildest, recourse));
    correction.cut = corrector.cut_against(responses);
  }
  // A later piece may do an earlier one's work. The first stays, since it may be the only dual point.
  for (std::size_t k = responses.size(); k-- > 2;) {
    std::vector<Scenario> fewer = responses;
    fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(k - 1));
    Cut pruned = corrector.cut_against(fewer);
    if (corrector.mildest(pruned).second) continue;
    responses = std::move(fewer);
    correction.cut = std::move(pruned);
  }
  corrector.break_ties(correction.cut);
  return correction;
}

}  // namespace seawall
