#include "tasks/careful.hpp"

#include <fmt/format.h>

#include "seawall/error.hpp"
#include "tasks/audit.hpp"

namespace seawall {
namespace {

constexpr int most_care = 2;

// Costs are scaled before the optimum is known. Beside a steep penalty that is never paid, it may turn out to be no
// larger than the tolerances. Returns the unit that would do then.
std::optional<double> finer_cost_unit(const Units& units, const Result& result) {
  const std::optional<double> value = result.objective ? result.objective : result.bound;
  if (!value) return std::nullopt;
  const double size = std::max({1.0, std::abs(*value), units.smallest_cost()});
  constexpr double coarse = 100;
  return units.of_cost() > coarse * size ? std::optional(size) : std::nullopt;
}

// For a solve that may not go on.
void withdraw(Result& result, const std::string& why) {
  if (result.objective && !result.candidate) {
    result.candidate = {.value = *result.objective,
                        .first_stage = result.first_stage,
                        .worst_case = result.worst_case,
                        .recourse = result.recourse};
  }
  result.first_stage = result.worst_case = result.recourse = {};
  result.objective = result.gap = std::nullopt;
  if (result.status == Status::optimal) result.status = Status::stalled;
  result.notes.push_back("the best decision is shown as a candidate, since its proof failed the audit: " + why);
}

}  // namespace

Result with_audit(const ModelData& model, Run& run, Solver& solver, Stage first_found,
                  const std::function<Status()>& attempt) {
  while (true) {
    Care care = run.care();
    solver.confirm_all(care.level > 0);
    Status status{};
    try {
      status = attempt();
    } catch (const Stopped&) {
      status = run.stop_reason();
    } catch (const SolverError& error) {
      if (care.level > 0) throw;
      ++care.level;
      run.start_again(care, error.what());
      continue;
    }
    Result result = run.finish(status);
    const Audit findings = audit(model, result, first_found);
    result.violation = findings.violation;
    const bool is_textbook = run.options().method == Method::textbook;
    const std::optional<double> unit = is_textbook ? std::nullopt : finer_cost_unit(run.units(), result);
    if (!findings.fault && !unit) return result;

    const std::string why = findings.fault ? findings.fault->words : "the objective is small beside its largest costs";
    if (status == Status::time_limit || status == Status::interrupted || is_textbook) {
      if (!is_textbook) result.status = status;
      if (findings.fault) withdraw(result, why);
      if (unit) result.assumptions.push_back(fmt::format("costs below {:g} count as 0", 1e-6 * run.units().of_cost()));
      return result;
    }
    if (unit) {
      care.largest_cost_unit = *unit;
    } else if (care.level++ == most_care) {
      model.refuse(findings.fault->line, why + ", however finely the model is solved; its numbers lie too far apart for "
                                               "the arithmetic, so bring them closer, or tighten the variables' bounds");
    }
    run.start_again(care, why);
  }
}

}  // namespace seawall
