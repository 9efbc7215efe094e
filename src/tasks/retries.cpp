#include "tasks/retries.hpp"

#include <fmt/format.h>

#include <utility>

#include "form/prepare.hpp"
#include "methods/ccg.hpp"
#include "mip/polling.hpp"
#include "search/recourse.hpp"
#include "seawall/error.hpp"
#include "tasks/audit.hpp"
#include "tasks/cancellation.hpp"
#include "tasks/cost_unit.hpp"

namespace seawall {
namespace {

constexpr int most_care = 2;
constexpr int most_rescalings = 5;

struct NewStart {
  Care care;
  std::string why;
};

// The board is cleared only after the attempt has been left, since other threads write to it until then.
struct LeftForNewStart : std::exception {};

class Attempts {
 public:
  Attempts(Context& context, Stage first_found, FurtherAudit further)
      : model_(&context.model),
        context_(&context),
        board_(&context.board),
        solver_(&context.solver),
        first_found_(first_found),
        further_(std::move(further)),
        is_textbook_(context.options.method == Method::textbook) {
    context.after_iteration = [this](const Iteration& bounds) {
      if (price_out(std::abs(bounds.bound.value_or(infinity))) || rescale(better_cost_unit(*board_, bounds)))
        throw LeftForNewStart();
    };
  }
  Attempts(const Attempts&) = delete;
  Attempts& operator=(const Attempts&) = delete;
  ~Attempts() { context_->after_iteration = nullptr; }

  /// Empty if another attempt is needed.
  std::optional<Result> next(const std::function<Status()>& attempt) {
    if (const std::optional<NewStart> due = std::exchange(new_start_, {})) board_->start_again(due->care, due->why);
    solver_->confirm_all(board_->care().level > 0);
    try {
      return judge(attempt());
    } catch (const Stopped&) {
      return judge(context_->stop_reason());
    } catch (const std::bad_alloc&) {
      return judge(Status::out_of_memory);
    } catch (const LeftForNewStart&) {
      return std::nullopt;
    } catch (const UnboundedRecourse& found) {
      refuse_unbounded(
          *model_, found.column,
          fmt::format("{} multiplies an uncertain variable, and in some scenario the recourse gains without end",
                      model_->name(found.column)));
    } catch (const SolverError& error) {
      if (price_out()) return std::nullopt;
      if (board_->care().level > 0) {
        check_cancellation();
        throw;
      }
      take_more_care(error.what());
    }
    return std::nullopt;
  }

 private:
  std::optional<Result> judge(Status status) {
    Result result = context_->finish(status);
    const std::optional<Audit::Fault> further_fault = further_ ? further_(result) : std::nullopt;
    auto [violation, worst_found, fault] = audit(*model_, result, first_found_);
    if (!fault) fault = further_fault;
    std::tie(result.violation, result.worst_found) = std::pair(violation, worst_found);
    const Iteration bounds{.bound = result.bound, .objective = result.objective};
    const bool was_stopped =
        status == Status::time_limit || status == Status::interrupted || status == Status::out_of_memory;
    const std::optional<double> needed_unit = is_textbook_ ? std::nullopt : better_cost_unit(*board_, bounds);
    const bool may_gain = !needed_unit && result.status == Status::stalled;
    const bool is_settled = result.status == Status::optimal || result.status == Status::stalled;
    const double size_of_bound = is_settled ? 0 : std::abs(result.bound.value_or(infinity));
    if (!was_stopped &&
        (price_out(size_of_bound) || rescale(may_gain ? cost_unit_after_stall(*board_, bounds) : needed_unit)))
      return std::nullopt;
    if (is_settled) check_cancellation();
    if (fault && !was_stopped && !is_textbook_) {
      if (board_->care().level == most_care) refuse(*fault);
      take_more_care(fault->words);
      return std::nullopt;
    }
    // What the costs were scaled for, where that has turned out far too large.
    double coarse_unit = needed_unit && *needed_unit < board_->units().of_cost() ? board_->units().of_cost() : 0;
    if (const auto found = untreated_cancellation(size_of_bound)) coarse_unit = std::max(coarse_unit, found->terms());
    if (coarse_unit > 0) result.assumptions.push_back(fmt::format("costs below {:g} count as 0", 1e-6 * coarse_unit));
    if (result.status == Status::stalled) explain_stall(result);
    if (fault) withdraw(result, fault->words);
    if ((fault || coarse_unit > 0) && result.status == Status::optimal)
      result.status = was_stopped ? status : Status::stalled;
    return result;
  }

  // While the bound is far from it, a decision's cost may be near zero by chance.
  [[nodiscard]] std::optional<Cancellation> untreated_cancellation(double size_of_bound) const {
    if (is_textbook_ || !board_->care().cancelling.empty() || size_of_bound == infinity) return std::nullopt;
    const std::optional<Cancellation> found = cancellation_in(*model_, *board_);
    return found && found->matters_beside(size_of_bound) ? found : std::nullopt;
  }

  void check_cancellation() const {
    const std::optional<Cancellation> found = is_textbook_ ? std::nullopt : cancellation_in(*model_, *board_);
    if (found && !found->is_held(context_->options.gap, board_->care()))
      model_->refuse(model_->objective.line, found->in_words());
  }

  void explain_stall(Result& result) const {
    const std::optional<Cancellation> found =
        board_->care().cancelling.empty() ? std::nullopt : cancellation_in(*model_, *board_);
    if (found && found->matters_beside(0)) result.notes.push_back(found->in_words());
  }

  // These two return whether they call for a new start.
  bool price_out(double size_of_bound = 0) {
    const std::optional<Cancellation> found = untreated_cancellation(size_of_bound);
    if (found) new_start_ = {.care = found->remedy(board_->care()), .why = "far larger terms cancel in the objective"};
    return found.has_value();
  }

  bool rescale(std::optional<double> unit) {
    if (!unit || is_textbook_ || rescalings_ == most_rescalings) return false;
    ++rescalings_;
    Care care = board_->care();
    care.largest_cost_unit = *unit;
    new_start_ = {.care = std::move(care), .why = "the costs had been scaled for an objective of another size"};
    return true;
  }

  void take_more_care(const std::string& why) {
    Care care = board_->care();
    ++care.level;
    new_start_ = {.care = std::move(care), .why = why};
  }

  [[noreturn]] void refuse(const Audit::Fault& fault) const {
    model_->refuse(fault.line, fault.words +
                                   ", however finely the model is solved; its numbers lie too far apart for the "
                                   "arithmetic, so bring them closer, or tighten the variables' bounds");
  }

  const ModelData* model_;
  Context* context_;
  Board* board_;
  Solver* solver_;
  Stage first_found_;
  FurtherAudit further_;
  bool is_textbook_;
  int rescalings_ = 0;
  std::optional<NewStart> new_start_;
};

}  // namespace

void withdraw(Result& result, const std::string& why) {
  result.candidate = as_candidate(result, result.objective);
  result.first_stage = result.worst_case = result.recourse = {};
  result.policy.reset();
  result.objective = result.worst_found = result.gap = std::nullopt;
  result.notes.push_back("the best decision is shown as a candidate, since its proof failed the audit: " + why);
}

Result with_audit(Context& context, Stage first_found, const std::function<Status()>& attempt,
                  const FurtherAudit& further) {
  const Polling polling(context.solver);
  const std::vector<std::string_view> known = all_techniques();
  for (const std::string& name : context.options.without) {
    if (std::ranges::count(known, name) == 0)
      context.board.note(fmt::format("no technique is called {}; the statistics name those that ran", name));
  }
  for (Attempts attempts(context, first_found, further);;) {
    if (std::optional<Result> result = attempts.next(attempt)) return std::move(*result);
  }
}

}  // namespace seawall
