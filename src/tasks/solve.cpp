// From a model to a result: settles what the loop assumes (bounds, A2 and A3), then runs it.
#include "tasks/solve.hpp"

#include <fmt/format.h>

#include <utility>

#include "form/classify.hpp"
#include "form/prepare.hpp"
#include "form/reductions.hpp"
#include "form/relaxation.hpp"
#include "form/variants.hpp"
#include "methods/ccg/loop.hpp"
#include "methods/ccg/mappings.hpp"
#include "methods/choice.hpp"
#include "methods/plain.hpp"
#include "methods/textbook/textbook_loop.hpp"
#include "seawall/error.hpp"
#include "tasks/careful.hpp"
#include "tasks/explain.hpp"
#include "tasks/initial.hpp"
#include "tasks/moving.hpp"
#include "tasks/out_of_memory.hpp"
#include "tasks/sandwich.hpp"
#include "tasks/split_start.hpp"
#include "tasks/swap.hpp"

namespace seawall {
namespace {

class Solve {
 public:
  Solve(const ModelData& model, const Options& options, Engine engine)
      : model_(&model),
        run_(model, options),
        solver_(run_.make_solver()),
        engine_(std::move(engine)),
        split_(split_columns(model, options.split)) {
    if (engine_.small_size) solver_.set_small_size(*engine_.small_size);
    check_mappings(model, options.mappings);
    if (options.method == Method::textbook && is_curved(model)) {
      throw InputError("the textbook method takes no ellipsoid and no quadratic cost; use the exact method");
    }
    run_.resume();
    run_.resume(engine_.relay, solver_);
    has_initial_ = has_initial_decision(model, run_);
  }

  Result result() {
    try {
      return with_audit(*model_, run_, solver_, Stage::first_stage, [&] {
        refutation_.reset();
        const Status found = status();
        if (found == Status::infeasible && engine_.explains && !is_curved(*model_))
          explain_infeasibility(*model_, refutation_, engine_.only_ccg, run_, solver_);
        return found;
      });
    } catch (const UnboundedMaster& error) {
      refuse_unbounded(*model_, error.column,
                       fmt::format("the cost seems to fall without end as {} grows, but since it multiplies an "
                                   "uncertain variable that cannot be proven (assumption A3 fails)",
                                   model_->name(error.column)));
    }
  }

 private:
  Status status() {
    if (!is_curved(*model_)) return linear_status();
    run_.result.algorithm = "linear approximations";
    run_.enter(Phase::preparation);
    if (const std::optional<Status> found = has_quadratic_cost(*model_) ? std::nullopt : conic_status()) return *found;
    Sandwich sandwich(*model_, run_, solver_);
    if (has_initial_) prove_initial_decision(*model_, standard_form(*model_), run_);
    return sandwich.solve(engine_);
  }

  // Empty if the model is left to polytopes: it has a recourse, or they must show why it has no optimum.
  std::optional<Status> conic_status() {
    Form form = standard_form(*model_);
    form.care = run_.care();
    remove_fixed(form);
    if (!is_static(form) || choose(form) == Algorithm::plain_mip) return std::nullopt;
    const CurvedSet not_empty(*model_, solver_);
    const Prepared prepared = prepare(std::move(form), *model_, solver_);
    if (!prepared.feasible) return std::nullopt;
    run_.disclose(prepared.dropped);
    if (has_initial_) prove_initial_decision(*model_, prepared.form, run_);
    const auto found = solve_without_scenarios(choose(prepared.form), *model_, prepared.form, run_, solver_);
    if (found == Status::infeasible && engine_.explains) {
      run_.note("no decision is admissible: each breaks a first-stage row, or a row in some scenario of the set");
    }
    return found;
  }

  Status linear_status() {
    Form form = standard_form(*model_);
    form.care = run_.care();
    remove_fixed(form);
    if (engine_.reduces && run_.options().method != Method::textbook) reduce(form);
    form.only_scenarios = engine_.only_ccg;
    choose(form);
    run_.enter(Phase::preparation);
    Prepared prepared = prepare(std::move(form), *model_, solver_);
    run_.disclose(prepared.dropped);
    if (!prepared.feasible) return Status::infeasible;
    const Algorithm algorithm = choose(prepared.form);
    if (has_initial_ && algorithm != Algorithm::ccg) prove_initial_decision(*model_, prepared.form, run_);
    if (const auto found = solve_without_scenarios(algorithm, *model_, prepared.form, run_, solver_)) return *found;
    name(Algorithm::ccg, prepared.form);
    check_fit_for_ccg(*model_, prepared.form);
    if (const std::optional<int> column = endless_gain(prepared.form, solver_))
      return unbounded_if_admissible(prepared, *column);
    if (prepared.form.u.empty()) return solve_as_one_mip(prepared.form, run_, solver_);
    if (run_.options().method == Method::textbook) {
      refuse_unbounded_factors(*model_, prepared.form, "the textbook method needs that");
      return solve_by_textbook(*model_, prepared.form, run_, solver_);
    }
    if (!prepared.loose.empty()) {
      const Status found = find_decision(prepared);
      if (found != Status::optimal) return found;
      prepared = bounded_by_costs(prepared.form);
    }
    return solve_with_insights(prepared.form);
  }

  Algorithm choose(const Form& form) {
    const Method method = run_.options().method;
    const bool wants_ccg = engine_.only_ccg || engine_.only_mappings || method == Method::textbook ||
                           (method == Method::approximate && has_integer_recourse(form));
    const Algorithm algorithm = wants_ccg ? Algorithm::ccg : choose_algorithm(form);
    name(algorithm, form);
    return algorithm;
  }

  void name(Algorithm algorithm, const Form& form) {
    std::string& name = run_.result.algorithm = name_of(algorithm, form);
    if (form.u.empty()) return;
    if (run_.options().method == Method::textbook) name.insert(0, "textbook ");
    if (run_.options().method == Method::approximate && has_integer_recourse(form))
      name = "approximate parametric C&CG";
  }

  Status solve_with_insights(const Form& form) {
    run_.use_units(form);
    if (run_.closed()) return Status::optimal;
    // A checkpoint that holds cuts has those of the mappings among them.
    const MasterState learnt = run_.master_state();
    if (learnt.search != 0 || learnt.cuts.empty()) {
      if (auto cuts = follow_mappings(*model_, form, run_, solver_); !cuts.empty()) run_.keep({.cuts = cuts});
    }
    if (engine_.only_mappings) return Status::approximate;
    const std::optional<Proposal> first = split_.empty() ? std::nullopt : solve_split(*model_, split_, form, run_);
    const Status found = run_loop(form, 0, first);
    if (first && run_.options().split.empty() && run_.lower() > first->estimate + run_.allowed_gap(first->estimate)) {
      run_.result.notes.emplace_back(
          "the decision does not determine all that is declared determined; that cost only time");
    }
    return found;
  }

  Status run_loop(const Form& form, int search, const std::optional<Proposal>& first = {}) {
    std::optional<Rival> rival;
    if (search == 0) rival.emplace(run_, solver_, rival_loop(form, engine_.provers, solver_));
    const bool has_rival = rival && rival->has_begun();
    Loop loop(form, run_, solver_, engine_.provers, search, has_rival ? LoopRole::leader : LoopRole::alone);
    if (has_initial_ && search == 0) loop.start_from(initial_point(*model_, form, run_, solver_));
    const Status found = has_rival ? rival->race([&] { return loop.iterate(first); }).value() : loop.iterate(first);
    if (found == Status::infeasible) refutation_ = {.form = form, .master_state = loop.master_state()};
    return found;
  }

  // Any admissible decision will do. A guessed box may hide them all, so it can never prove that there is none.
  Status find_decision(const Prepared& prepared) {
    if (run_.has_decision()) return Status::optimal;
    run_.use_units(prepared.form);
    // A resumed solve does not repeat the searches that failed.
    const int first = run_.master_state().search;
    int search = 0;
    for (const double radius : {16.0, 1024.0, 65536.0}) {
      if (++search < first || prepared.loose.empty()) continue;
      const Prepared inside = prepare(boxed(prepared.form, prepared.loose, radius), *model_, solver_);
      const Status found = inside.feasible ? run_loop(inside.form, search) : Status::infeasible;
      if (found != Status::infeasible) return found;
      run_.keep({.search = search + 1});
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
    run_.use_units(form);
    Prepared prepared = prepare(form, *model_, solver_, run_.ceiling());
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
    run_.hide_bounds();
    const Status found = find_decision(prepared);
    if (found != Status::optimal) return found;
    run_.result.worst_case = run_.result.recourse = {};
    run_.note(unbounded_along(*model_, column));
    return Status::unbounded;
  }

  const ModelData* model_;
  Run run_;
  Solver solver_;
  Engine engine_;
  std::vector<int> split_;
  bool has_initial_ = false;
  std::optional<Refutation> refutation_;
};

}  // namespace

Result solve(const ModelData& model, const Options& options, Engine engine) {
  return unless_out_of_memory([&] {
    if (options.method == Method::textbook) return Solve(model, options, std::move(engine)).result();
    return with_balls_fixed(
        model, options, options.initial, [&](const ModelData& fixed, Options own, const Values& initial) {
          own.initial = initial;
          return with_prices_swapped(fixed, own,
                                     [&](const ModelData& solved) { return Solve(solved, own, engine).result(); });
        });
  });
}

Result Model::solve(const Options& options) const { return seawall::solve(*data_, options); }

}  // namespace seawall
