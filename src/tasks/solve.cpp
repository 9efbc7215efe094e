// From a model to a result: settles what the loop assumes (bounds, A2 and A3), then runs it.
#include "tasks/solve.hpp"

#include <fmt/format.h>

#include <utility>

#include "form/classify.hpp"
#include "form/prepare.hpp"
#include "form/reductions.hpp"
#include "form/relaxation.hpp"
#include "form/switches.hpp"
#include "form/variants.hpp"
#include "methods/ccg.hpp"
#include "methods/choice.hpp"
#include "methods/mappings.hpp"
#include "methods/plain.hpp"
#include "methods/textbook/textbook_loop.hpp"
#include "mip/turn.hpp"
#include "seawall/error.hpp"
#include "tasks/ambiguity.hpp"
#include "tasks/certificate.hpp"
#include "tasks/infeasibility.hpp"
#include "tasks/initial.hpp"
#include "tasks/multistage.hpp"
#include "tasks/out_of_memory.hpp"
#include "tasks/outer_inner.hpp"
#include "tasks/retries.hpp"
#include "tasks/shared_budget.hpp"
#include "tasks/split_start.hpp"
#include "tasks/transformed.hpp"

namespace seawall {
namespace {

class Solve {
 public:
  Solve(const ModelData& model, const Options& options, Engine engine)
      : model_(&model),
        context_(model, options, engine.parameters, engine.statistics),
        engine_(std::move(engine)),
        split_(split_columns(model, options.split)) {
    engine_.statistics = solver_.statistics;
    check_mappings(model, options.mappings);
    if (options.method == Method::textbook && is_curved(model)) {
      throw InputError("the textbook method takes no ellipsoid, cone or quadratic cost; use the exact method");
    }
    context_.resume(engine_.relay);
    has_initial_ = has_initial_decision(context_);
  }

  Result result() {
    try {
      Result solved = with_audit(context_, Stage::first_stage, [&] {
        refutation_.reset();
        const Status found = status();
        if (found == Status::infeasible && engine_.explains && !is_curved(*model_))
          explain_infeasibility(*model_, refutation_, engine_.only_ccg, context_);
        return found;
      });
      if (engine_.take_scenario) hand_over_scenarios();
      if (engine_.payer != nullptr) engine_.payer->charge(solver_.effort());
      return solved;
    } catch (const UnboundedMaster& error) {
      refuse_unbounded(*model_, error.column,
                       fmt::format("the cost seems to fall without end as {} grows, but since it multiplies an "
                                   "uncertain variable that cannot be proven (assumption A3 fails)",
                                   model_->name(error.column)));
    }
  }

 private:
  void hand_over_scenarios() const {
    const MasterState state = board_.checkpoint().master_state;
    if (!state.has_fixed_scenarios) return;
    for (const Cut& cut : state.cuts) {
      Values scenario;
      for (std::size_t column = 0; const Variable& variable : model_->variables) {
        const double value = cut.point.at(column++);
        if (variable.stage() == Stage::uncertain)
          scenario.set(variable.name(), variable.domain().integer ? std::round(value) : value);
      }
      engine_.take_scenario(std::move(scenario));
    }
  }

  Status status() {
    if (!is_curved(*model_)) return linear_status();
    board_.result.algorithm = "linear approximations";
    context_.enter(Phase::preparation);
    if (const std::optional<Status> found = is_curved_for_planner(*model_) ? std::nullopt : conic_status())
      return *found;
    OuterInner curved(*model_, context_);
    if (has_initial_) prove_initial_decision(standard_form(*model_), context_);
    return curved.solve(engine_);
  }

  // Empty if the model is left to polytopes: it has a recourse, or they must show why it has no optimum.
  std::optional<Status> conic_status() {
    Form form = standard_form(*model_);
    form.care = board_.care();
    remove_fixed(form);
    if (!is_static(form) || choose(form) == Algorithm::plain_mip) return std::nullopt;
    const CurvedSet not_empty(*model_, solver_);
    const Prepared prepared = prepare(std::move(form), *model_, solver_);
    if (!prepared.feasible) return std::nullopt;
    board_.disclose(prepared.dropped);
    if (has_initial_) prove_initial_decision(prepared.form, context_);
    const auto found = solve_without_scenarios(choose(prepared.form), prepared.form, context_);
    if (found == Status::infeasible && engine_.explains) {
      board_.note("no decision is admissible: each breaks a first-stage row, or a row in some scenario of the set");
    }
    return found;
  }

  Status linear_status() {
    Form form = standard_form(*model_);
    form.care = board_.care();
    remove_fixed(form);
    if (context_.options.method != Method::textbook) remove_redundant_switches(form, solver_);
    if (context_.options.method != Method::textbook && solver_.uses("reductions")) {
      const auto [moved, relaxed_recourse, relaxed_set, at_bounds] = reduce(form);
      if (!moved.empty() || relaxed_recourse || relaxed_set || !at_bounds.empty()) count_use(solver_, "reductions");
    }
    form.only_scenarios = engine_.only_ccg;
    form.may_spare_bounds = context_.options.method != Method::textbook;
    choose(form);
    context_.enter(Phase::preparation);
    Prepared prepared = prepare(std::move(form), *model_, solver_);
    board_.disclose(prepared.dropped);
    if (!prepared.feasible) return Status::infeasible;
    const Algorithm algorithm = choose(prepared.form);
    if (has_initial_ && algorithm != Algorithm::ccg) prove_initial_decision(prepared.form, context_);
    if (const auto found = solve_without_scenarios(algorithm, prepared.form, context_)) return *found;
    name(Algorithm::ccg, prepared.form);
    check_fit_for_ccg(*model_, prepared.form);
    if (const std::optional<int> column = endless_gain(prepared.form, solver_))
      return unbounded_if_admissible(prepared, *column);
    if (prepared.form.u.empty()) return solve_as_one_mip(prepared.form, context_);
    if (context_.options.method == Method::textbook) {
      refuse_unbounded_factors(*model_, prepared.form, "the textbook method needs that");
      return solve_by_textbook(*model_, prepared.form, context_);
    }
    if (!prepared.loose.empty()) {
      const Status found = find_decision(prepared);
      if (found != Status::optimal) return found;
      prepared = bounded_by_costs(prepared.form);
    }
    return solve_with_insights(prepared.form);
  }

  Algorithm choose(const Form& form) {
    const Method method = context_.options.method;
    const bool wants_ccg = engine_.only_ccg || engine_.only_mappings || method == Method::textbook ||
                           (method == Method::approximate && has_integer_recourse(form));
    const Algorithm algorithm = wants_ccg ? Algorithm::ccg : choose_algorithm(form);
    name(algorithm, form);
    return algorithm;
  }

  void name(Algorithm algorithm, const Form& form) {
    std::string& name = board_.result.algorithm = name_of(algorithm, form);
    if (form.u.empty()) return;
    if (context_.options.method == Method::textbook) name.insert(0, "textbook ");
    if (context_.options.method == Method::approximate && has_integer_recourse(form))
      name = "approximate parametric C&CG";
  }

  Status solve_with_insights(const Form& form) {
    board_.use_units(form);
    if (board_.closed()) return Status::optimal;
    // A checkpoint that holds cuts has those of the mappings among them.
    const MasterState learnt = board_.master_state();
    if (learnt.search != 0 || learnt.cuts.empty()) {
      if (auto cuts = follow_mappings(form, context_); !cuts.empty()) board_.keep({.cuts = cuts});
    }
    if (engine_.only_mappings) return Status::approximate;
    const std::optional<Proposal> first = split_.empty() ? std::nullopt : solve_split(split_, form, context_);
    const Status found = run_loop(form, 0, first);
    if (first && context_.options.split.empty() &&
        board_.lower() > first->estimate + board_.allowed_gap(first->estimate)) {
      board_.result.notes.emplace_back(
          "the decision does not determine all that is declared determined; that cost only time");
    }
    return found;
  }

  Status run_loop(const Form& form, int search, const std::optional<Proposal>& first = {}) {
    const Point initial = has_initial_ && search == 0 ? initial_point(form, context_) : Point{};
    const Status found = solve_by_ccg(form, context_, {.search = search, .initial = initial, .first = first});
    if (found == Status::infeasible) refutation_ = {.form = form, .master_state = board_.master_state()};
    return found;
  }

  // Any admissible decision will do. A guessed box may hide them all, so it can never prove that there is none.
  Status find_decision(const Prepared& prepared) {
    if (board_.has_decision()) return Status::optimal;
    board_.use_units(prepared.form);
    // A resumed solve does not repeat the searches that failed.
    const int first = board_.master_state().search;
    int search = 0;
    for (const double radius : {16.0, 1024.0, 65536.0}) {
      if (++search < first || prepared.loose.empty()) continue;
      const Prepared inside = prepare(boxed(prepared.form, prepared.loose, radius), *model_, solver_);
      const Status found = inside.feasible ? run_loop(inside.form, search) : Status::infeasible;
      if (found != Status::infeasible) return found;
      board_.keep({.search = search + 1});
    }
    if (prepared.unbounded.empty()) return run_loop(prepared.form, search + 1);
    const int column = prepared.unbounded.front();
    refuse_unbounded(*model_, column,
                     fmt::format("the worst case depends on {}, which no row bounds, and no admissible decision was "
                                 "found from which the costs could bound it",
                                 model_->name(column)));
  }

  // No decision that costs more than a proven one matters, and that may bound x.
  Prepared bounded_by_costs(const Form& form) {
    board_.use_units(form);
    Prepared prepared = prepare(form, *model_, solver_, board_.ceiling());
    if (!prepared.feasible) throw SolverError("the MIP solver finds no solution where a decision is proven");
    for (const int column : prepared.unbounded) {
      const bool a3_fails = relaxation_falls_along(form, solver_).has_value();
      refuse_unbounded(
          *model_, column,
          fmt::format("the worst case depends on {}, which neither rows nor costs bound{}", model_->name(column),
                      a3_fails ? ", and the relaxation w_R is unbounded (assumption A3)" : ""));
    }
    return prepared;
  }

  Status unbounded_if_admissible(Prepared prepared, int column) {
    prepared.form.cost = {};
    board_.hide_bounds();
    const Status found = find_decision(prepared);
    if (found != Status::optimal) return found;
    board_.result.worst_case = board_.result.recourse = {};
    board_.note(unbounded_along(*model_, column));
    return Status::unbounded;
  }

  const ModelData* model_;
  Context context_;
  Board& board_ = context_.board;
  Solver& solver_ = context_.solver;
  Engine engine_;
  std::vector<int> split_;
  bool has_initial_ = false;
  std::optional<Refutation> refutation_;
};

}  // namespace

Result solve(const ModelData& model, const Options& options, Engine engine) {
  return unless_out_of_memory([&] {
    if (needs_policy(model, options)) return solve_for_policy(model, options, engine);
    const auto task = [&](const ModelData& variant, Options own, const Values& initial) {
      own.initial = initial;
      std::optional<Result> result = with_budget_in_steps(variant, nullptr, own, engine);
      return result ? std::move(*result) : Solve(variant, own, engine).result();
    };
    return after_exact_transforms(model, options, options.initial, task, options.method == Method::textbook);
  });
}

Result Model::solve(const Options& options) const {
  if (expectation_) {
    check_for_expectation(options);
    return unless_out_of_memory([&] { return expectation_->solve(options); });
  }
  return options.certify ? solve_with_certificate(*data_, options) : seawall::solve(*data_, options);
}

}  // namespace seawall
