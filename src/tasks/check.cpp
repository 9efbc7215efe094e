// Says how a model is understood, without solving it.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "engine/context.hpp"
#include "form/classify.hpp"
#include "form/gathered_products.hpp"
#include "form/prepare.hpp"
#include "form/reductions.hpp"
#include "form/relaxation.hpp"
#include "form/switches.hpp"
#include "methods/choice.hpp"
#include "mip/memory.hpp"
#include "mip/polling.hpp"
#include "model/model_data.hpp"
#include "model/worst_expectation.hpp"
#include "multistage/dynamic_program.hpp"
#include "tasks/fitting.hpp"
#include "tasks/multistage.hpp"
#include "transforms/moving_balls.hpp"
#include "transforms/transform.hpp"

namespace seawall {
namespace {

std::string count(std::size_t number, const char* noun) {
  return fmt::format("{} {}{}", number, noun, number == 1 ? "" : "s");
}

std::string some_names(const ModelData& model, const std::vector<int>& columns) {
  constexpr std::size_t most = 4;
  std::vector<std::string> names;
  for (std::size_t k = 0; k < std::min(most, columns.size()); ++k) names.push_back(model.name(columns[k]));
  if (columns.size() > most) names.back() = "... " + model.name(columns.back());
  return fmt::format("{}", fmt::join(names, ", "));
}

std::string stage_line(const ModelData& model, const Form& form, const std::vector<int>& columns,
                       const std::vector<Row>& rows) {
  std::set<int> sources;
  for (const Row& row : rows) sources.insert(row.source);
  for (const Ball& ball : &rows == &form.set ? form.balls : std::vector<Ball>()) sources.insert(ball.source);
  return fmt::format("{} ({} integer), {}{}{}", count(columns.size(), "variable"), form.integers(columns).size(),
                     count(sources.size(), "row"), columns.empty() ? "" : ": ", some_names(model, columns));
}

std::string set_class(const Form& form) {
  if (form.u.empty()) return "none";
  std::string kind = "mixed-integer";
  if (form.integers(form.u).empty()) kind = "polytope";
  if (form.continuous(form.u).empty()) kind = "integer";
  if (!set_depends_on_decision(form)) return kind + ", independent of the decision";
  const bool left = std::ranges::any_of(form.set, [](const Row& row) { return !row.body.products.empty(); });
  return fmt::format("{}, depends on the decision through the {}-hand side", kind, left ? "left" : "right");
}

std::string curved_set_class(const ModelData& model, const Form& written) {
  const auto balls = std::ranges::count_if(model.rows, [&](const ModelRow& row) { return is_ball(model, row); });
  return fmt::format("convex, with {}, {} the decision", count(balls, "quadratic row"),
                     set_depends_on_decision(written) ? "depends on" : "independent of");
}

std::string recourse_class(const Form& form, bool has_cones = false) {
  if (form.y.empty()) return "none";
  if (has_integer_recourse(form)) return "mixed-integer";
  return has_cones ? "continuous" : "continuous (an LP)";
}

std::string a1(const Form& form, Solver& solver) {
  if (set_depends_on_decision(form)) return "enforced: a decision that leaves the set empty is not admissible";
  const Program program = Subproblem(form, {&form.u}, {&form.set}).program;
  return solver.solve(program, {.decisive = true}).solved() ? "holds"
                                                            : "fails: the set is empty, so the model is infeasible";
}

std::string a3(const ModelData& model, const Prepared& prepared, Solver& solver) {
  const Form form = with_products_gathered(prepared.form);
  if (!prepared.feasible || !relaxation_is_feasible(form, solver))
    return "fails: the relaxation is infeasible, and so is the model";
  if (const std::optional<int> column = endless_gain(form, solver)) {
    return fmt::format("fails along {}: the model is unbounded if any decision is admissible", model.name(*column));
  }
  if (const std::optional<int> falling = relaxation_falls_along(form, solver))
    return fmt::format("fails along {}: solve may need a bound on it", model.name(*falling));
  return "holds for its linear relaxation";
}

std::vector<std::string> reductions(const ModelData& model, Form& form, Solver& solver) {
  std::vector<std::string> all;
  if (const std::size_t switches = remove_redundant_switches(form, solver); switches > 0)
    all.push_back(count(switches, "binary response") + " left out, since the flows that each keeps apart can cancel");
  const auto [moved, relaxed_recourse, relaxed_set, at_bounds] = reduce(form);
  if (!moved.empty()) {
    all.push_back(fmt::format("{} that the decision determines moved to the first stage (Proposition 3): {}",
                              count(moved.size(), "variable"), some_names(model, moved)));
  }
  if (!model.determined.empty()) {
    all.push_back(fmt::format("{} declared determined, so the final decision is proven on the original: {}",
                              count(model.determined.size(), "variable"),
                              some_names(model, {model.determined.begin(), model.determined.end()})));
  }
  if (relaxed_recourse) all.emplace_back("the recourse is totally unimodular, and is relaxed (Proposition 2)");
  if (relaxed_set) all.emplace_back("the set is totally unimodular, and is relaxed in the cuts (Proposition 2)");
  if (!at_bounds.empty()) {
    all.push_back(fmt::format("the worst case is concave in {}, so only the bounds are tried: {}",
                              count(at_bounds.size(), "decision"), some_names(model, at_bounds)));
  }
  return all;
}

using Line = std::function<void(const char*, const std::string&)>;

void describe_stages(const ModelData& model, const Form& written, const Line& line) {
  line("First stage", stage_line(model, written, written.x, written.first_stage));
  line("Uncertain", stage_line(model, written, written.u, written.set));
  line("Recourse", stage_line(model, written, written.y, written.recourse));
  for (const std::string& variation : model.variations) line("Varied", variation);
}

std::string multistage_methods(const MultistageForm& stages, Solver& solver) {
  Paths paths(stages, solver);
  std::string words = "an affine rule and a tree of scenario paths";
  if (!paths.all_members().empty()) words += "; the tree of all scenarios";
  const std::optional<DynamicProgram> program = DynamicProgram::of(stages, paths, solver.parameters);
  if (!program) return words;
  const std::size_t states = std::ranges::max(program->states, {}, &std::vector<State>::size).size();
  return words + "; robust dual dynamic programming, with up to " + count(states, "state");
}

void describe_multistage(const ModelData& given, Solver& solver, const Line& line) {
  check_fit_for_policy(given);
  const std::optional<Transform> transform = with_deviations_seen(given);
  const ModelData& model = transform ? transform->variant : given;
  Form standard = standard_form(model);
  standard.may_spare_bounds = true;
  const Prepared prepared = prepare(std::move(standard), model, solver);
  const MultistageForm stages(prepared.form, model);
  const Form written = standard_form(given);
  line("Objective", model.maximizes ? "maximise" : "minimise");
  describe_stages(given, written, line);
  line("Periods", fmt::format("{} after the decision, from {} to {}", stages.count() - 1, stages.periods.at(1).number,
                              stages.periods.back().number));
  line("Class of set", has_balls(model) ? curved_set_class(model, written) : set_class(stages.form));
  line("Class of recourse", recourse_class(written));
  line("A1, set not empty", a1(stages.form, solver));
  line("A2, set bounded", prepared.feasible ? "holds" : "not checked: the model is infeasible");
  if (set_depends_on_decision(stages.form)) {
    line("Algorithm", "branching on the decisions that move the set");
  } else if (prepared.feasible) {
    line("Algorithm", multistage_methods(stages, solver));
  }
  for (const std::string& warning : model.warnings) line("Warning", warning);
}

void describe(const ModelData& model, Solver& solver, const Line& line) {
  if (needs_policy(model, {})) return describe_multistage(model, solver, line);
  const Form written = standard_form(model);
  // What is said of a curved model's assumptions and algorithm is found from its first relaxation.
  const ModelData transformed = without_nonconvex_terms(model);
  Fitting fitting(transformed, solver);
  fitting.keep_a_scenario();
  const ModelData linear = fitting.fitted(Fit::relaxation);
  Form standard = standard_form(linear);
  standard.may_spare_bounds = true;
  const Prepared prepared = prepare(std::move(standard), linear, solver);
  const Form& form = prepared.form;
  const std::string algorithm = algorithm_for(linear, solver) + fitting.suffix();

  line("Objective", model.maximizes ? "maximise" : "minimise");
  if (fitting.cost.size() > 0) line("Quadratic cost", "a sum of " + count(fitting.cost.size(), "square"));
  if (fitting.cones.size() > 0) line("Cones", count(fitting.cones.size(), "convex quadratic row") + " of the planner");
  describe_stages(model, written, line);
  line("Class of set", has_balls(model) ? curved_set_class(model, written) : set_class(form));
  line("Class of recourse", recourse_class(is_curved(model) ? written : form, fitting.cones.size() > 0));
  line("A1, set not empty", a1(form, solver));
  line("A2, set bounded", prepared.feasible ? "holds" : "not checked: the model is infeasible");
  line("A3, w_R finite", fitting.cost.size() > 0 ? "not checked: the cost is quadratic" : a3(linear, prepared, solver));
  if (!prepared.unbounded.empty()) {
    line("Bounds", fmt::format("no row bounds {}; solve will try to derive bounds from the costs",
                               some_names(linear, prepared.unbounded)));
  }
  Form reduced = written;
  remove_fixed(reduced);
  for (const std::string& reduction :
       is_curved(model) ? std::vector<std::string>() : reductions(model, reduced, solver))
    line("Reduction", reduction);
  line("Algorithm", algorithm);
  for (const std::string& warning : model.warnings) line("Warning", warning);
  for (const std::string& warning : {prepared.dropped.note, prepared.dropped.assumption}) {
    if (!warning.empty()) line("Warning", warning);
  }
}

}  // namespace

std::string Model::check() const { return check({}); }

std::string Model::check(const Options& options) const {
  prepare_for_failed_allocation();
  Context context(
      *data_,
      {.time_limit = options.time_limit, .threads = 1, .progress = options.progress, .backend = options.backend});
  Solver& solver = context.solver;
  const Polling polling(solver);
  std::string text;
  const auto line = [&](const char* label, const std::string& value) {
    text += fmt::format("{:<22}{}\n", label, value);
  };
  try {
    if (expectation_) line("Ambiguity", expectation_->in_words() + "; it is solved as the robust model below");
    describe(robust_form_of(*this), solver, line);
  } catch (const Stopped&) {
    line("Stopped", "the check is not complete");
  }
  return text;
}

}  // namespace seawall
