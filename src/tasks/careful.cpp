#include "tasks/careful.hpp"

#include <fmt/format.h>

#include "seawall/error.hpp"
#include "tasks/audit.hpp"

namespace seawall {
namespace {

constexpr int most_care = 2;
constexpr const char* misscaled = "the costs had been scaled for an objective of another size";

// Costs are scaled before the optimum is known. Beside a steep penalty that is never paid, it may turn out to be no
// larger than the tolerances.
struct WrongCostUnit : std::exception {
  explicit WrongCostUnit(double unit) : better(unit) {}
  double better;
};

// Infinite until both bounds are known.
double size_of_objective(const Units& units, const Iteration& bounds) {
  return std::max({1.0, std::abs(bounds.objective.value_or(infinity)), std::abs(bounds.bound.value_or(infinity)),
                   units.cost_sizes().lower});
}

bool is_too_coarse(const Units& units, double size) { return units.of_cost() > 100 * size; }

std::optional<double> better_cost_unit(const Run& run, Iteration bounds) {
  const double assumed = run.care().largest_cost_unit;
  // A proof may never come at a scale where the MIP solver sees nothing, so a candidate will do the first time.
  if (!bounds.objective && run.result.candidate && assumed == infinity) bounds.objective = run.result.candidate->value;
  const double size = size_of_objective(run.units(), bounds);
  if (is_too_coarse(run.units(), size)) return size;
  // That candidate has misled, and the penalty is paid after all.
  constexpr double far = 1000;
  return size < infinity && run.lower() * run.units().of_cost() > far * assumed && size > far * assumed
             ? std::optional(size)
             : std::nullopt;
}

// For a solve that may not go on.
void withdraw(Result& result, const std::string& why) {
  result.candidate = as_candidate(result, result.objective);
  result.first_stage = result.worst_case = result.recourse = {};
  result.objective = result.gap = std::nullopt;
  if (result.status == Status::optimal) result.status = Status::stalled;
  result.notes.push_back("the best decision is shown as a candidate, since its proof failed the audit: " + why);
}

}  // namespace

Result with_audit(const ModelData& model, Run& run, Solver& solver, Stage first_found,
                  const std::function<Status()>& attempt) {
  const bool is_textbook = run.options().method == Method::textbook;
  run.after_iteration = [&run, is_textbook](const Iteration& bounds) {
    if (const auto unit = better_cost_unit(run, bounds); unit && !is_textbook) throw WrongCostUnit(*unit);
  };
  while (true) {
    Care care = run.care();
    solver.confirm_all(care.level > 0);
    Status status{};
    try {
      status = attempt();
    } catch (const Stopped&) {
      status = run.stop_reason();
    } catch (const WrongCostUnit& found) {
      care.largest_cost_unit = found.better;
      run.start_again(care, misscaled);
      continue;
    } catch (const SolverError& error) {
      if (care.level++ > 0) throw;
      run.start_again(care, error.what());
      continue;
    }
    Result result = run.finish(status);
    const auto [violation, fault] = audit(model, result, first_found);
    result.violation = violation;
    const bool was_stopped = status == Status::time_limit || status == Status::interrupted;
    const double size = size_of_objective(run.units(), {.bound = result.bound, .objective = result.objective});
    const bool has_steep_cost = run.units().cost_sizes().upper > tolerance::huge * size;
    if (result.status == Status::stalled && !is_textbook && size < infinity &&
        (care.largest_cost_unit == infinity ? has_steep_cost : size > 4 * care.largest_cost_unit)) {
      care.largest_cost_unit = size;
      run.start_again(care, misscaled);
      continue;
    }
    const bool is_coarse = !is_textbook && is_too_coarse(run.units(), size);
    if (was_stopped && (fault || is_coarse)) result.status = status;
    if (is_coarse)
      result.assumptions.push_back(fmt::format("costs below {:g} count as 0", 1e-6 * run.units().of_cost()));
    if (!fault) return result;
    if (was_stopped || is_textbook) {
      withdraw(result, fault->words);
      return result;
    }
    if (care.level++ == most_care) {
      model.refuse(fault->line, fault->words +
                                    ", however finely the model is solved; its numbers lie too far apart for "
                                    "the arithmetic, so bring them closer, or tighten the variables' bounds");
    }
    run.start_again(care, fault->words);
  }
}

}  // namespace seawall
