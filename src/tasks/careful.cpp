#include "tasks/careful.hpp"

#include <fmt/format.h>

#include "form/prepare.hpp"
#include "search/recourse.hpp"
#include "seawall/error.hpp"
#include "tasks/audit.hpp"
#include "tasks/cost_unit.hpp"

namespace seawall {
namespace {

constexpr int most_care = 2;
constexpr int most_rescalings = 5;

struct WrongCostUnit : std::exception {
  explicit WrongCostUnit(double unit) : better(unit) {}
  double better;
};

class Attempts {
 public:
  Attempts(const ModelData& model, Run& run, Stage first_found)
      : model_(&model), run_(&run), first_found_(first_found), is_textbook_(run.options().method == Method::textbook) {
    run.after_iteration = [this](const Iteration& bounds) {
      if (const auto unit = better_cost_unit(*run_, bounds); unit && may_rescale()) throw WrongCostUnit(*unit);
    };
  }
  Attempts(const Attempts&) = delete;
  Attempts& operator=(const Attempts&) = delete;
  ~Attempts() { run_->after_iteration = nullptr; }

  /// Empty if the run has been set to start again.
  std::optional<Result> next(const std::function<Status()>& attempt) {
    try {
      return judge(attempt());
    } catch (const Stopped&) {
      return judge(run_->stop_reason());
    } catch (const WrongCostUnit& found) {
      rescale(found.better);
    } catch (const UnboundedRecourse& found) {
      refuse_unbounded(
          *model_, found.column,
          fmt::format("{} multiplies an uncertain variable, and in some scenario the recourse gains without end",
                      model_->name(found.column)));
    } catch (const SolverError& error) {
      if (run_->care().level > 0) throw;
      take_more_care(error.what());
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] bool may_rescale() const { return !is_textbook_ && rescalings_ < most_rescalings; }

  std::optional<Result> judge(Status status) {
    Result result = run_->finish(status);
    const auto [violation, fault] = audit(*model_, result, first_found_);
    result.violation = violation;
    const Iteration bounds{.bound = result.bound, .objective = result.objective};
    const bool was_stopped = status == Status::time_limit || status == Status::interrupted;
    const std::optional<double> needed_unit = is_textbook_ ? std::nullopt : better_cost_unit(*run_, bounds);
    const bool may_gain = !needed_unit && result.status == Status::stalled;
    const std::optional<double> unit = may_gain ? cost_unit_after_stall(*run_, bounds) : needed_unit;
    if (unit && !was_stopped && may_rescale()) {
      rescale(*unit);
      return std::nullopt;
    }
    if (fault && !was_stopped && !is_textbook_) {
      if (run_->care().level == most_care) refuse(*fault);
      take_more_care(fault->words);
      return std::nullopt;
    }
    const double cost_unit = run_->units().of_cost();
    const bool is_coarse = needed_unit && *needed_unit < cost_unit;
    if (is_coarse) result.assumptions.push_back(fmt::format("costs below {:g} count as 0", 1e-6 * cost_unit));
    if (fault) withdraw(result, fault->words);
    if ((fault || is_coarse) && result.status == Status::optimal)
      result.status = was_stopped ? status : Status::stalled;
    return result;
  }

  void rescale(double unit) {
    ++rescalings_;
    run_->start_again({.level = run_->care().level, .largest_cost_unit = unit},
                      "the costs had been scaled for an objective of another size");
  }

  void take_more_care(const std::string& why) {
    Care care = run_->care();
    ++care.level;
    run_->start_again(care, why);
  }

  [[noreturn]] void refuse(const Audit::Fault& fault) const {
    model_->refuse(fault.line, fault.words +
                                   ", however finely the model is solved; its numbers lie too far apart for the "
                                   "arithmetic, so bring them closer, or tighten the variables' bounds");
  }

  const ModelData* model_;
  Run* run_;
  Stage first_found_;
  bool is_textbook_;
  int rescalings_ = 0;
};

}  // namespace

void withdraw(Result& result, const std::string& why) {
  result.candidate = as_candidate(result, result.objective);
  result.first_stage = result.worst_case = result.recourse = {};
  result.objective = result.gap = std::nullopt;
  result.notes.push_back("the best decision is shown as a candidate, since its proof failed the audit: " + why);
}

Result with_audit(const ModelData& model, Run& run, Solver& solver, Stage first_found,
                  const std::function<Status()>& attempt) {
  for (Attempts attempts(model, run, first_found);;) {
    solver.confirm_all(run.care().level > 0);
    if (std::optional<Result> result = attempts.next(attempt)) return std::move(*result);
  }
}

}  // namespace seawall
