#include "provers/adversary.hpp"

#include <utility>

#include "form/classify.hpp"
#include "form/presolve.hpp"
#include "provers/dense_policy.hpp"
#include "provers/listing.hpp"
#include "search/correction.hpp"

namespace seawall {
namespace {

bool has_member(const Form& at_x, Solver& solver) {
  const Program program = Subproblem(at_x, {&at_x.u}, {&at_x.set}).program;
  return solver.solve(program).solved() || solver.solve(program, {.doubted = true}).solved();
}

// A decision on the edge of A1 may miss it by rounding. A larger set can only overstate the worst case.
bool has_member_within_tolerance(Form& at_x, Solver& solver) {
  if (has_member(at_x, solver)) return true;
  at_x.set = inequalities(at_x.set);
  for (Row& row : at_x.set) row.body.linear.constant += tolerance::feasibility;
  return has_member(at_x, solver);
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
  if (memory.tuning.cover && Cover::suits(at_x_)) cover_.emplace(at_x_, recourse_, *search_);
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
  if (at_x_.u.empty()) lower_guarantee(worst().cost);
}

void Adversary::bound_cheaply(double refuted_above, double good_enough) {
  constexpr int few_scenarios = 300;
  bound_by_listing(few_scenarios, refuted_above);
  if (memory_->tuning.policy && !settled(refuted_above)) bound_by_policy(refuted_above, good_enough);
}

void Adversary::bound_by_listing(int most, double refuted_above) {
  if (!memory_->tuning.listing || settled(refuted_above)) return;
  // An integer response that has served before may spare a MIP. The last to serve is tried first.
  constexpr std::size_t most_responses = 10;
  std::vector<Point> known{worst().point};
  const auto visit = [&](const Point& point) {
    const auto serves = [&](const Point& response) { return !recourse_.response_with(point, response).beats(worst()); };
    auto response = std::ranges::find_if(known, serves);
    if (response == known.end()) {
      if (known.size() == most_responses) known.pop_back();
      response = known.insert(known.end(), searcher().visit(point).point);
    }
    std::rotate(known.begin(), response, response + 1);
    if (!has_integer_recourse(at_x_)) known.resize(1);
    return !worst().defeats() && worst().cost <= refuted_above;
  };
  if (list_scenarios(at_x_, most, *solver_, visit)) lower_guarantee(worst().cost);
}

void Adversary::bound_by_policy(double refuted_above, double good_enough) {
  Form linear = fixed(at_x_, at_x_.integers(at_x_.y), worst().point);
  presolve_recourse(linear);
  GrowingPolicy policies(linear, worst().point, *solver_);
  while (policies.can_grow(good_enough > 0) && !settled(refuted_above) && guarantee() > worst().cost + good_enough) {
    const PolicyBound policy = policies.grow();
    lower_guarantee(policy.cost);
    if (!policy.suspect.empty() && !is_tight()) searcher().climb_from(policy.suspect);
  }
}

void Adversary::lower_guarantee(double bound) {
  guarantee_ = std::min(guarantee(), bound);
  if (listener_) listener_(worst().point, guarantee());
}

double Adversary::guarantee() const {
  // A scenario beyond a bound shows that the MIP solver was wrong about it.
  const bool contradicted =
      worst().least_cost > guarantee_ + 100 * tolerance::margin * std::max(1.0, std::abs(guarantee_));
  return contradicted ? infinity : std::max(guarantee_, worst().cost);
}

bool Adversary::proof_is_small() const {
  Responses one(at_x_);
  one.add(worst().point);
  return worst().defeats() || solver_->is_small(LevelProblem(at_x_, one, worst().cost).program());
}

bool Adversary::holds_level(double level) {
  if (cover_) {
    const LevelVerdict verdict = cover_->ask(level);
    if (verdict.holds || !verdict.exceeding.empty()) return verdict.holds;
  }
  return ask(level).holds;
}

LevelVerdict Adversary::ask(double level) {
  Responses& responses = responses_.value();
  responses.add(worst().point);
  while (true) {
    const LevelAnswer answer = LevelProblem(at_x_, responses, level).solve(*solver_);
    if (answer.scenario.empty()) return {.holds = true};
    // Even a slack within the tolerance is put to the true recourse: a steep cost can hide behind it.
    const Scenario scenario = searcher().visit(answer.scenario);
    if (scenario.defeats() || scenario.cost > level + tolerance::rounding * std::max(1.0, std::abs(level))) {
      responses.add(scenario.point);
      return {.exceeding = scenario.point};
    }
    if (answer.slack_bound <= tolerance::feasibility) return {.holds = true};
    if (!responses.add(scenario.point)) return {.holds = answer.slack_bound <= tolerance::margin};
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

void Adversary::start_inner_loop() {
  if (!has_integer_recourse(at_x_)) return;
  if (memory_->start == Start::inherited) {
    for (const Point& response : memory_->responses) responses_.value().add(response);
  }
  if (memory_->start != Start::empty && memory_->start != Start::handed) return;
  // ISF on its own. ISO would find an infeasible scenario too, so nothing rests on its answer.
  holds_level(infinity);
  if (memory_->start == Start::empty) responses_.emplace(at_x_);
}

void Adversary::prove(double refuted_above) {
  // Thousands of warm LPs still take less time than the MIP on a set of that size.
  constexpr int many_scenarios = 20'000;
  bound_by_listing(many_scenarios, refuted_above);
  if (settled(refuted_above)) return;
  start_inner_loop();
  while (!settled(refuted_above)) {
    const double reached = worst().cost;
    const double level = reached + 0.9 * accuracy_;
    if (holds_level(level)) lower_guarantee(level);
    if (worst().cost <= reached) break;
    approach_supremum();
  }
  // Only the latest, or the list would grow from decision to decision.
  constexpr std::ptrdiff_t most_inherited = 5;
  const std::vector<Point>& listed = responses_.value().listed();
  memory_->responses.assign(listed.end() - std::min(std::ssize(listed), most_inherited), listed.end());
}

void Adversary::sharpen() {
  if (worst().defeats() || !is_tight() || !proof_is_small()) return;
  const double level = worst().cost;
  if (guarantee_ > level + tolerance::rounding * std::max(1.0, std::abs(level)) && holds_level(level))
    lower_guarantee(level);
}

std::optional<Cut> Adversary::deep_cut(double level) {
  if (worst().defeats()) return std::nullopt;
  Point scenario = ask(level).exceeding;
  if (scenario.empty()) return std::nullopt;
  return Cut{.point = std::move(scenario)};
}

Cut Adversary::cut(bool parametric, double estimate) {
  constexpr std::size_t remembered = 4;
  memory_->directions.push_front(worst().piece);
  memory_->directions.resize(std::min(memory_->directions.size(), remembered));
  if (!parametric) return {.point = worst().point};
  // A cut that aims a little below the worst case is harder to slip past.
  const double excess = worst().defeats() ? 0 : worst().cost - estimate;
  return correct(form_for_cuts(*form_), worst(), std::max(accuracy_ / 4, excess / 1000), recourse_, *solver_).cut;
}

}  // namespace seawall
