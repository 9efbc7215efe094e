#include "mip/solver.hpp"

#include <array>
#include <new>
#include <tuple>
#include <utility>

#include "mip/big_rows.hpp"
#include "mip/components.hpp"
#include "mip/effort.hpp"
#include "mip/huge_bounds.hpp"
#include "mip/spatial_branching.hpp"
#include "seawall/error.hpp"

namespace seawall {
namespace {

// Far looser than the solver's own tolerance: this catches wrong answers, not rounding.
bool plausible(const Program& program, const Point& point) {
  if (point.size() != program.columns.size()) return false;
  for (std::size_t column = 0; column < point.size(); ++column) {
    const double slack = tolerance::margin * std::max(1.0, std::abs(point[column]));
    const Domain& domain = program.columns[column];
    if (!(point[column] >= domain.lower - slack && point[column] <= domain.upper + slack)) return false;
  }
  for (const auto& [product, left, right] : program.nonconvex) {
    const double exact = point[left] * point[right];
    if (std::abs(point[product] - exact) > tolerance::margin * std::max(1.0, std::abs(exact))) return false;
  }
  return std::ranges::all_of(program.rows, [&](const Relation& row) {
    double size = 1;
    for (const Term& term : row.body.terms) size = std::max(size, std::abs(term.coefficient * point[term.column]));
    return row.violation(point) <= tolerance::margin * size;
  });
}

// Whether the parts of an answer agree with each other and with the program.
bool coherent(const Program& program, const Request& request, const Solution& solution) {
  if (std::isnan(solution.bound) || std::isnan(solution.objective)) return false;
  if (solution.outcome == Outcome::infeasible) return solution.values.empty() && solution.bound >= request.cutoff;
  if (solution.outcome == Outcome::stopped && solution.values.empty()) return solution.objective == infinity;
  if (solution.outcome != Outcome::stopped && !solution.solved()) return true;
  if (!plausible(program, solution.values)) return false;
  double size = 1 + std::abs(program.objective.constant);
  for (const Term& term : program.objective.terms) size += std::abs(term.coefficient * solution.values[term.column]);
  return std::abs(program.objective.at(solution.values) - solution.objective) <= tolerance::margin * size &&
         (!solution.solved() || !program.is_lp() || solution.duals.size() == program.rows.size());
}

Solution solve_constant(const Program& program) {
  const auto holds = [](const Relation& row) { return row.violation({}) <= tolerance::solver; };
  if (!std::ranges::all_of(program.rows, holds)) return {.outcome = Outcome::infeasible, .bound = infinity};
  return {.outcome = Outcome::solved,
          .objective = program.objective.constant,
          .bound = program.objective.constant,
          .duals = std::vector<double>(program.rows.size())};
}

// A claim that took fewer simplex iterations is checked by a second solve.
constexpr std::int64_t few_iterations = 300;

double noise(double value) { return tolerance::feasibility * std::max(1.0, std::abs(value)); }

// Times a big-M, an integer that is whole to within the tolerance can still open a row.
std::optional<Leaning> leaning_integer(const Program& program, const Point& point) {
  Point rounded = point;
  for (std::size_t k = 0; k < point.size(); ++k)
    rounded[k] = program.columns[k].integer ? std::round(point[k]) : point[k];
  std::optional<Leaning> leaning;
  double most = tolerance::solver;
  for (const Relation& row : program.rows) {
    if (row.violation(rounded) <= tolerance::solver) continue;
    for (const auto& [column, coefficient] : row.body.terms) {
      const double gain = std::abs(coefficient * (point[column] - rounded[column]));
      if (gain <= most || range(program.columns[column]).width() < 1) continue;
      most = gain;
      leaning = {.column = column, .value = point[column]};
    }
  }
  return leaning;
}

// Presolve has claimed infeasibility falsely, and its absence has given wrong optima; neither is trusted alone.
const std::array<Settings, 4> ways{{{.presolve = true},
                                    {.presolve = false},
                                    {.presolve = true, .tolerance = tolerance::solver / 100},
                                    {.presolve = false, .tolerance = tolerance::solver / 10}}};

}  // namespace

Solver::Solver(std::shared_ptr<Backend> backend, int threads, std::function<double()> seconds_left)
    : backend_(std::move(backend)), threads_(threads), seconds_left_(std::move(seconds_left)) {}

std::optional<Solver> Solver::twin(std::function<double()> seconds_left) const {
  std::shared_ptr<Backend> backend = backend_->twin();
  if (!backend) return std::nullopt;
  Solver twin(std::move(backend), 1, std::move(seconds_left));
  twin.parameters = parameters;
  twin.without = without;
  twin.statistics = statistics;
  twin.confirms_all_ = confirms_all_;
  return twin;
}

bool Solver::Attempt::stands_beside(double reached) const {
  return sound && solution.bound <= reached + noise(reached);
}

bool Solver::is_small(const Program& program) const {
  return is_small(program.columns.size() + program.rows.size()) && program.integers() <= parameters.small_size / 10;
}

// What the user's callback throws is the user's, and must not pass for a fault of the back end.
Solution Solver::call(Backend& backend, const Program& program, const Request& request, Settings settings) {
  std::exception_ptr from_callback;
  settings.keep_going = [&] {
    try {
      return !from_callback && seconds_left_() > 0;
    } catch (...) {
      from_callback = std::current_exception();
      return false;
    }
  };
  Solution solution;
  try {
    solution = backend.solve(program, request, settings);
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    complaint_ = error.what();
  }
  if (from_callback) std::rethrow_exception(from_callback);
  return coherent(program, request, solution) ? solution : Solution{};
}

// What holds for the relaxation holds for the program, if its point keeps to the bounds.
Solution Solver::call_without_huge_bounds(const Program& program, const Request& request, Settings settings) {
  if (const std::optional<Program> relaxed = without_huge_bounds(program)) {
    Solution found = call(*backend_, *relaxed, request, settings);
    const bool has_answer = found.outcome != Outcome::failed && found.outcome != Outcome::unbounded;
    if (has_answer && (found.values.empty() || plausible(program, found.values))) return found;
    if (found.outcome == Outcome::stopped)
      return {.outcome = Outcome::stopped, .bound = found.bound, .iterations = found.iterations};
    settings.seconds = std::clamp(seconds_left_(), 0.0, settings.seconds);
  }
  return call(*backend_, program, request, settings);
}

Solution Solver::run(const Program& program, const Request& request, Settings settings, bool budgeted) {
  stop_if_due();
  if (program.columns.empty()) return solve_constant(program);
  const double reserved = budgeted ? reserved_ : 0;
  settings.seconds = seconds_left_() - reserved;
  if (settings.seconds <= 0) return {.outcome = Outcome::stopped};
  settings.threads = threads_;
  const Effort effort = effort_of(program, request);
  settings.iterations = settings.effort / effort.per_iteration;
  Solution solution = call_without_huge_bounds(program, request, settings);
  // The interior point method has not begun on an LP that presolve refutes.
  const bool is_refuted = request.interior && solution.outcome == Outcome::infeasible;
  const double spent = (is_refuted ? effort_of(program, {}) : effort).after(solution.iterations);
  const bool stopped = solution.outcome == Outcome::stopped;
  const bool late = seconds_left_() <= reserved + clock_skew;
  effort_ += stopped && !late && settings.effort < infinity ? std::max(spent, settings.effort) : spent;
  // A stop far from every limit is the back end's own failure.
  return stopped && !late && settings.effort == infinity ? Solution{} : solution;
}

Solver::Attempt Solver::attempt(const Program& program, const Request& request, const Settings& settings,
                                bool budgeted) {
  Solution found = run(program, request, settings, budgeted);
  if (found.outcome == Outcome::unbounded) {
    Program any_point = program;
    any_point.minimize(0);
    const Solution point = run(any_point, {}, settings, budgeted);
    if (point.outcome == Outcome::unbounded) return {};
    if (point.outcome == Outcome::stopped) return {.solution = {.outcome = Outcome::stopped}};
    return {.solution = point.solved() ? found : point, .sound = true};
  }
  if (found.values.empty() || program.integers() == 0) return {.solution = std::move(found), .sound = true};

  Solution rounded = seconds_left_() > clock_skew ? run(program.with_integers_at(found.values), {}, {})
                                                  : Solution{.outcome = Outcome::stopped};
  if (rounded.outcome == Outcome::stopped) found.outcome = Outcome::stopped;
  if (rounded.outcome == Outcome::unbounded) {
    // Back ends also say this of an LP that may be infeasible.
    Program any_point = program.with_integers_at(found.values);
    any_point.minimize(0);
    if (run(any_point, {}, {}).solved()) return {.solution = std::move(rounded), .sound = true};
  }
  if (!rounded.solved()) return {.solution = found, .sound = false, .leaning = leaning_integer(program, found.values)};
  rounded.outcome = found.outcome;
  rounded.bound = found.bound;
  rounded.iterations = found.iterations;
  const bool sound = rounded.objective <= found.objective + noise(found.objective) &&
                     rounded.objective >= found.bound - noise(found.bound);
  if (sound) return {.solution = std::move(rounded), .sound = true};
  return {.solution = std::move(rounded), .sound = false, .leaning = leaning_integer(program, found.values)};
}

// Goes on branching where the back end has stopped because a value looked whole.
// NOLINTNEXTLINE(misc-no-recursion): `nodes_left` limits it
Solver::Attempt Solver::branch(const Program& program, const Request& request, const Settings& settings, bool budgeted,
                               int& nodes_left) {
  Attempt parent = attempt(program, request, settings, budgeted);
  if (!parent.leaning || !parent.solution.solved() || nodes_left < 2) return parent;
  nodes_left -= 2;
  const auto [column, value] = *parent.leaning;
  const Domain whole = program.columns[column];
  const double split = std::clamp(std::floor(value), whole.lower, whole.upper - 1);
  Attempt best{.solution = {.outcome = Outcome::infeasible}, .sound = true};
  double bound = infinity;
  Program part = program;
  for (const Domain& side : {Domain{.lower = whole.lower, .upper = split, .integer = true},
                             Domain{.lower = split + 1, .upper = whole.upper, .integer = true}}) {
    part.columns[column] = side;
    Attempt child = branch(part, request, settings, budgeted, nodes_left);
    if (!child.sound || !(child.solution.solved() || child.solution.outcome == Outcome::infeasible)) return parent;
    bound = std::min(bound, child.solution.bound);
    if (child.solution.objective < best.solution.objective) best = std::move(child);
  }
  best.solution.bound = bound;
  return best;
}

// A point that survives rounding outranks any claim, and of two credible bounds the weaker is the safe one. A bound
// whose own point fails rounding is still a warning, which takes two sound opinions to overrule.
Solution Solver::verdict(const std::vector<Attempt>& attempts) {
  const auto rank = [](const Attempt& one) {
    const bool real_point = one.solution.solved() && (one.sound || !one.solution.duals.empty());
    return std::tuple(!real_point, !one.sound, one.solution.objective);
  };
  Solution best = std::ranges::min_element(attempts, {}, rank)->solution;
  const double reached = best.objective;
  const auto credible = [&](const Attempt& one) { return one.stands_beside(reached); };
  const bool overruled = std::ranges::count_if(attempts, credible) >= 2;
  best.bound = reached;
  for (const Attempt& one : attempts) {
    if (credible(one) || !overruled) best.bound = std::min(best.bound, one.solution.bound);
  }
  return best;
}

Solution Solver::solve(const Program& program, const Request& request) {
  Solution solution = dispatch(program, request, std::nullopt);
  if (solution.outcome == Outcome::stopped) throw Stopped();
  return solution;
}

Solution Solver::solve_within(double budget, const Program& program, const Request& request) {
  return dispatch(program, request, budget);
}

Solution Solver::dispatch(const Program& program, const Request& request, std::optional<double> budget) {
  if (!program.nonconvex.empty() && !backend_->solves_nonconvex())
    return solve_by_spatial_branching(program, request, budget, *this);
  if (std::optional<Solution> sum = solve_by_components(program, request, budget, *this)) return std::move(*sum);
  return with_lower_big_ms(program, request, budget);
}

Solution Solver::with_lower_big_ms(const Program& program, const Request& request, std::optional<double> budget) {
  const BigRows big(program);
  constexpr double first_reach = 1e4;
  constexpr double longest_reach = 1e7;
  if (big.empty()) return consult(program, request, budget);
  Solution best = consult(big.lowered(first_reach), request, budget);
  const double known = best.outcome == Outcome::infeasible ? best.bound
                       : best.objective < infinity         ? best.objective
                                                           : request.cutoff;
  best.bound = std::min(best.bound, known);
  const std::optional<Program> lp = big.reach_needed(known + tolerance::margin * std::max(1.0, std::abs(known)));
  Solution most;
  for (const Settings& way : ways) {
    if (lp && most.outcome == Outcome::failed && seconds_left_() > clock_skew) most = run(*lp, {}, way);
  }
  // That the LP has no solution is believed only if the lowered program has none either.
  const bool is_empty = most.outcome == Outcome::infeasible && best.objective == infinity;
  const double needed = most.solved() || is_empty ? -2 * most.bound : infinity;
  if (needed <= first_reach || best.outcome == Outcome::unbounded) return best;
  if (best.outcome == Outcome::stopped) {
    best.bound = -infinity;
    return best;
  }
  return consult(needed <= longest_reach ? big.lowered(needed) : program, request, budget);
}

Solution Solver::consult(const Program& program, Request request, std::optional<double> budget) {
  const bool small = is_small(program);
  // An exact optimum can be checked against what the caller knows; "nothing beats the cutoff" cannot.
  if (small)
    request = {.decisive = request.decisive,
               .needs_point = request.needs_point,
               .doubted = request.doubted,
               .basis = request.basis};

  std::vector<Attempt> attempts;
  bool unbounded = false;
  for (Settings way : ways) {
    // An answer is worth its second opinion, whatever that costs.
    if (budget && attempts.empty()) way.effort = std::max(small ? parameters.least_budget_if_small : 0, *budget);
    int nodes_left = small ? 200 : 20;
    Attempt next = branch(program, request, way, budget.has_value(), nodes_left);
    // From nothing, it may take far longer to reach the cutoff again.
    const bool is_cut_off = next.solution.outcome == Outcome::infeasible && next.solution.bound < infinity;
    if (!is_cut_off) request.basis = nullptr;
    request.interior = false;
    if (next.solution.outcome == Outcome::failed) continue;
    if (next.solution.outcome == Outcome::stopped) return next.solution;
    // With coefficients that lie far apart, this too has been claimed falsely.
    if (next.solution.outcome == Outcome::unbounded) {
      if (unbounded && attempts.empty()) break;
      unbounded = true;
      continue;
    }
    const bool was_cheap = next.solution.iterations < (small ? 10 : 1) * few_iterations;
    const bool worth_confirming = next.solution.bound == infinity || (was_cheap && (is_cut_off || !program.is_lp()));
    attempts.push_back(std::move(next));
    const int opinions = attempts.size() > 1 || (request.decisive && (worth_confirming || confirms_all_)) ? 2 : 1;
    // An opinion that another's point refutes does not count, so two that disagree call for a third.
    const double reached = attempts.size() > 1 ? verdict(attempts).objective : infinity;
    const auto stands = [&](const Attempt& one) { return one.stands_beside(reached); };
    if (!request.doubted && std::ranges::count_if(attempts, stands) >= opinions) break;
  }
  if (unbounded && std::ranges::count_if(attempts, &Attempt::sound) < 2) return {.outcome = Outcome::unbounded};
  if (attempts.empty()) {
    throw SolverError("the MIP solver failed on a subproblem, in every way that was tried" +
                      (complaint_.empty() ? "" : " (" + complaint_ + ")"));
  }
  return verdict(attempts);
}

Solution Solver::optimum(const Program& program, const Request& request) {
  Solution solution = solve(program, request);
  if (!solution.solved()) solution = solve(program, {.doubted = true});
  if (!solution.solved()) throw SolverError("the MIP solver found no optimum of a subproblem that must have one");
  return solution;
}

}  // namespace seawall
