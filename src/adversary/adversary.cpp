#include "adversary/adversary.hpp"

#include "adversary/correction.hpp"
#include "adversary/listing.hpp"
#include "adversary/policy.hpp"
#include "form/classify.hpp"
#include "form/presolve.hpp"

namespace seawall {
namespace {

bool has_member(const Form& at_x, Solver& solver) {
  Program program;
  Binding binding(at_x.box.size());
  add_variables(program, at_x, at_x.u, binding);
  add_rows(program, at_x.set, binding);
  return solver.solve(program).solved() || solver.solve(program, {.doubted = true}).solved();
}

// A decision on the edge of A1 may miss it by rounding. A larger set can only overstate the worst case.
bool has_member_within_tolerance(Form& at_x, Solver& solver) {
  if (has_member(at_x, solver)) return true;
  at_x.set = inequalities(at_x.set);
  for (Row& row : at_x.set) row.body.linear.constant += tolerance::feasibility;
  return has_member(at_x, solver);
}

// The continuous y, with those first that are most likely to follow u: the least reduced cost at the worst case.
std::vector<int> by_promise(const Form& form, const Point& worst, Solver& solver) {
  Program program;
  Binding binding = constants(worst);
  add_variables(program, form, form.y, binding);
  const std::vector<int> rows = add_rows(program, form.recourse, binding);
  program.minimize(embed(program, form.cost, binding));
  const Solution best = solver.solve(program);
  std::vector<int> order = form.y;
  if (!best.solved()) return order;
  Bilinear lagrangian = form.cost;
  for (std::size_t k = 0; k < rows.size(); ++k) lagrangian.add(form.recourse[k].body, -best.duals[rows[k]]);
  Point reduced(form.box.size());
  lagrangian.differentiate([&](int column, const Linear& slope) { reduced[column] += slope.at(worst); });
  std::ranges::stable_sort(order, {}, [&](int column) { return std::abs(reduced[column]); });
  return order;
}

}  // namespace

Adversary::Adversary(const Form& form, const Point& decision, double accuracy, Memory& memory, Solver& solver)
    : form_(&form),
      accuracy_(accuracy),
      memory_(&memory),
      solver_(&solver),
      at_x_(fixed(form, form.x, decision)),
      recourse_(form, solver) {
  if (!has_member_within_tolerance(at_x_, solver)) return;
  Form reduced = at_x_;
  presolve(reduced, solver);
  // Substitutions can magnify that rounding until the set looks empty.
  if (has_member(reduced, solver)) at_x_ = std::move(reduced);
  search_.emplace(at_x_, recourse_, solver, accuracy / 4);
  responses_.emplace(at_x_);
}

void Adversary::search() {
  const std::vector<int> directions = harmful_directions(*form_);
  Linear harm;
  for (const int column : form_->u) harm.add(Linear::of(column), directions[column] * form_->unit[column]);
  searcher().climb(harm);
  for (const Bilinear& direction : memory_->directions) {
    if (!worst().defeats()) searcher().climb(direction);
  }
  searcher().stride();
  if (at_x_.u.empty()) guarantee_ = worst().cost;
}

void Adversary::bound_cheaply(double refuted_above) {
  if (memory_->shortcuts.listing && !settled(refuted_above)) bound_by_listing();
  if (memory_->shortcuts.policy && !settled(refuted_above)) bound_by_policy(refuted_above);
}

void Adversary::bound_by_listing() {
  const bool nested = has_integer_recourse(at_x_);
  const auto scenarios = list_scenarios(at_x_, nested ? 200 : 1000);
  if (!scenarios) return;
  Point last_response = worst().point;
  for (const Point& point : *scenarios) {
    // A known integer response that is good enough spares a MIP.
    const auto suffices = [&](const Point& known) {
      return recourse_.response_with(point, known).cost <= worst().cost;
    };
    if (nested && (suffices(worst().point) || suffices(last_response))) continue;
    last_response = searcher().visit(point).point;
    if (worst().defeats()) return;
  }
  guarantee_ = worst().cost;
}

void Adversary::bound_by_policy(double refuted_above) {
  const Form linear = fixed(at_x_, at_x_.integers(at_x_.y), worst().point);
  const std::vector<int> order = by_promise(linear, worst().point, *solver_);
  // Past this many coefficients the LP is slower than anything it could save.
  constexpr std::size_t largest_policy = 100'000;
  const std::size_t per_rule = std::max<std::size_t>(1, linear.u.size() + linear.set.size());
  const std::size_t most = std::min(order.size(), largest_policy / per_rule);
  for (std::size_t count = std::max<std::size_t>(2 * linear.recourse.size(), 20);; count *= 2) {
    count = std::min(count, most);
    const PolicyBound policy =
        affine_policy(linear, {order.begin(), order.begin() + static_cast<std::ptrdiff_t>(count)}, *solver_);
    guarantee_ = std::min(guarantee_, policy.cost);
    if (!policy.suspect.empty() && !is_tight()) {
      Linear towards;
      for (const int column : linear.u) {
        const Interval bounds = range(linear.box[column]);
        towards.add(Linear::of(column),
                    ((policy.suspect[column] - bounds.lower) / bounds.width() - 0.5) / bounds.width());
      }
      searcher().climb(towards);
      searcher().climb(recourse_.response_with(policy.suspect, worst().point).piece);
      searcher().stride();
    }
    if (settled(refuted_above) || count == most) return;
  }
}

bool Adversary::proof_is_small() const {
  Responses one(at_x_);
  one.add(worst().point);
  return worst().defeats() || solver_->is_small(LevelProblem(at_x_, one, worst().cost).program());
}

// False if a worse scenario turns up, or if rounding hides the answer.
bool Adversary::holds_level(double level) {
  Responses& responses = responses_.value();
  responses.add(worst().point);
  while (true) {
    const LevelAnswer answer = LevelProblem(at_x_, responses, level).solve(*solver_);
    if (answer.scenario.empty()) return true;
    // Even a slack within the tolerance is put to the true recourse: a steep cost can hide behind it.
    const Scenario scenario = searcher().visit(answer.scenario);
    if (scenario.beats({.point = scenario.point, .cost = level}) || scenario.defeats()) {
      responses.add(scenario.point);
      return false;
    }
    if (answer.slack_bound <= tolerance::feasibility) return true;
    if (!responses.add(scenario.point)) return answer.slack_bound <= tolerance::margin;
  }
}

// The level problem nears a supremum only by a fraction at a time; a cut's own LP goes straight there.
void Adversary::approach_supremum() {
  if (!has_integer_recourse(at_x_) || at_x_.continuous(at_x_.u).empty() ||
      !at_x_.holds(at_x_.recourse, Stage::uncertain)) {
    return;
  }
  for (Scenario start; !worst().defeats() && worst().beats(start, accuracy_);) {
    start = worst();
    const Point mildest = correct(*form_, start, accuracy_ / 4, recourse_, *solver_).mildest;
    if (!mildest.empty()) searcher().visit(mildest);
  }
}

void Adversary::prove(double refuted_above) {
  while (!settled(refuted_above)) {
    const double reached = worst().cost;
    const double level = reached + 0.9 * accuracy_;
    if (holds_level(level)) guarantee_ = std::min(guarantee_, level);
    if (worst().cost <= reached) return;
    approach_supremum();
  }
}

void Adversary::sharpen() {
  if (worst().defeats() || !is_tight() || !proof_is_small()) return;
  const double level = worst().cost;
  if (guarantee_ > level + tolerance::rounding * std::max(1.0, std::abs(level)) && holds_level(level))
    guarantee_ = level;
}

Cut Adversary::cut(bool parametric) {
  constexpr std::size_t remembered = 4;
  memory_->directions.push_front(worst().piece);
  memory_->directions.resize(std::min(memory_->directions.size(), remembered));
  if (!parametric) return {.point = worst().point};
  return correct(*form_, worst(), accuracy_ / 4, recourse_, *solver_).cut;
}

}  // namespace seawall
