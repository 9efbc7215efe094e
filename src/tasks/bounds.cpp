// Section 2 as a toolbox: each bound is an easier model, solved to its share of the time.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <chrono>
#include <functional>

#include "form/variants.hpp"
#include "methods/choice.hpp"
#include "methods/mappings.hpp"
#include "mip/polling.hpp"
#include "model/periods.hpp"
#include "model/results.hpp"
#include "seawall/error.hpp"
#include "tasks/ambiguity.hpp"
#include "tasks/fitting.hpp"
#include "tasks/single_level.hpp"
#include "tasks/solve.hpp"
#include "transforms/moving_balls.hpp"
#include "transforms/transform.hpp"

namespace seawall {
namespace {

struct Recipe {
  const char* name;
  Fit fit;
  std::function<Result(const Options&)> solve;
};

const Engine quietly{.explains = false};

int integers_in(const ModelData& model, Stage stage) {
  return static_cast<int>(std::ranges::count_if(model.variables, [&](const Variable& variable) {
    return variable.stage() == stage && variable.domain().integer;
  }));
}

// The first of the stages is the one that must have something to relax.
Result solve_relaxed(const ModelData& model, const ModelData& relaxed, Stage stage, const Options& options) {
  const int left = integers_in(relaxed, stage);
  if (left == integers_in(model, stage)) {
    throw InputError(fmt::format("no {} variable can be relaxed, so this would be no easier", to_string(stage)));
  }
  Result result = solve(relaxed, options, quietly);
  if (left > 0) result.notes.push_back(fmt::format("products or indicators keep {} of its variables integer", left));
  return result;
}

bool leaves_a_scenario(ModelData model, const Values& decision, const Options& options) {
  std::erase_if(model.rows, [](const ModelRow& row) { return row.owner != Owner::adversary; });
  model.objective.body = {};
  Options unlimited = options;
  unlimited.time_limit.reset();
  return Model(std::move(model)).evaluate(decision, unlimited).status == Status::optimal;
}

// A decision may leave the set empty, and its relaxation not. That is rare, so it is ruled out only once it is seen.
Result solve_relaxed_set(const ModelData& model, Options options) {
  ModelData relaxed = relaxed_model(model, {Stage::uncertain});
  Result result = solve_relaxed(model, relaxed, Stage::uncertain, options);
  if (result.first_stage.empty() && !result.objective) return result;
  if (leaves_a_scenario(model, result.first_stage, options)) return result;
  add_copy_of_set(relaxed, model);
  if (options.time_limit) options.time_limit = std::max(0.0, *options.time_limit - result.seconds);
  Result again = solve(relaxed, options, quietly);
  again.notes = result.notes;
  return again;
}

// Unless the user says otherwise, the paper's split of a mixed set: its integers.
std::vector<int> columns_to_split(const ModelData& model, const Options& options) {
  std::vector<int> columns = split_columns(model, options.split);
  const Form form = standard_form(model);
  return columns.empty() && !form.continuous(form.u).empty() ? form.integers(form.u) : columns;
}

// For the bounds that are one MIP.
Result on_linear_model(const ModelData& model, Fit fit, const Options& options,
                       Result (*solve)(const ModelData&, const Options&)) {
  if (!is_curved(model)) return solve(model, options);
  Solver solver(options.backend ? options.backend : make_highs());
  Fitting fitting(model, solver, true);
  fitting.keep_a_scenario();
  Result result = solve(fitting.fitted(fit), options);
  result.notes.emplace_back("on a first linear fit of the curved model");
  return result;
}

std::vector<Recipe> recipes_for(const ModelData& model, const Options& given) {
  const auto relaxing = [&model](Stage stage, Stage also) {
    return [&model, stage, also](const Options& options) {
      return solve_relaxed(model, relaxed_model(model, {stage, also}), stage, options);
    };
  };
  const auto solve_split = [&model, columns = columns_to_split(model, given)](const Options& options) {
    if (columns.empty()) throw InputError("no variables to split off were named");
    if (has_balls(model)) throw InputError("a set with an ellipsoid is not split");
    return solve(split_model(model, columns), options, quietly);
  };
  const auto mappings = [&](Options options) {
    if (given.mappings.empty()) throw InputError("no mapping was given");
    if (is_curved(model))
      throw InputError("mappings are not followed in a model with an ellipsoid, a cone or a quadratic cost");
    options.mappings = given.mappings;
    return solve(model, options, {.explains = false, .only_mappings = true});
  };
  // The quicker ones come first, and leave their time to the others.
  return {
      {.name = "w_R",
       .fit = Fit::relaxation,
       .solve = [&](const Options& options) { return on_linear_model(model, Fit::relaxation, options, solve_w_r); }},
      {.name = "static_policy",
       .fit = Fit::restriction,
       .solve = [&](const Options& options) { return solve(static_model(model), options, quietly); }},
      {.name = "mappings", .fit = Fit::relaxation, .solve = mappings},
      {.name = "affine_policy",
       .fit = Fit::restriction,
       .solve =
           [&](const Options& options) {
             return on_linear_model(model, Fit::restriction, options, solve_affine_policy);
           }},
      {.name = "relaxed_first_stage_and_recourse",
       .fit = Fit::relaxation,
       .solve = relaxing(Stage::first_stage, Stage::recourse)},
      {.name = "split", .fit = Fit::relaxation, .solve = solve_split},
      {.name = "relaxed_set",
       .fit = Fit::restriction,
       .solve = [&](const Options& options) { return solve_relaxed_set(model, options); }},
      {.name = "relaxed_recourse", .fit = Fit::relaxation, .solve = relaxing(Stage::recourse, Stage::recourse)}};
}

// With no time at all, a bound that cannot exist still says so.
bool needs_time(const Recipe& recipe, Options options) {
  options.time_limit = 0;
  try {
    recipe.solve(options);
  } catch (const InputError&) {
    return false;
  }
  return true;
}

void take(Bound& bound, const Result& result, bool relaxes) {
  bound.value = relaxes ? result.bound : result.objective;
  std::vector<std::string> notes = result.notes;
  if (result.status == Status::infeasible) {
    notes = {relaxes ? "infeasible, and so is the model" : "infeasible, which the model need not be"};
  } else if (result.status == Status::unbounded) {
    notes = {"unbounded"};
  } else if (was_cut_short(result)) {
    notes.emplace_back(bound.value ? "stopped early, so it could be tighter" : "stopped before it had a value");
  }
  if (bound.value) notes.insert(notes.end(), result.assumptions.begin(), result.assumptions.end());
  bound.note = fmt::format("{}", fmt::join(notes, "; "));
}

}  // namespace

std::vector<Bound> Model::bounds(const Options& options) const {
  demand_worst_case(*this, "the list of cheap bounds");
  demand_two_stages(*data_, "the list of cheap bounds", "solve with the method affine, which gives one on each side");
  check_mappings(*data_, options.mappings);
  ModelData model = without_nonconvex_terms(*data_);
  model.warnings.clear();
  Options each = step_options(options);
  Context whole(model, each);
  // What is wrong with the model is an error. What is wrong with a variant of it only means that there is no bound.
  try {
    Solver& solver = whole.solver;
    const Polling polling(solver);
    algorithm_for(Fitting(model, solver).fitted(Fit::relaxation), solver);
  } catch (const Stopped&) {  // NOLINT(bugprone-empty-catch): each bound then says that it had no time
  }

  const std::vector<Recipe> recipes = recipes_for(model, options);
  std::vector<bool> timed;
  for (const Recipe& recipe : recipes) timed.push_back(options.time_limit && needs_time(recipe, each));
  std::vector<Bound> bounds;
  bool go_on = true;
  for (const auto& [name, fit, solve] : recipes) {
    const double start = whole.clock.seconds();
    const auto to_come = static_cast<double>(1 + std::count(timed.begin() + std::ssize(bounds) + 1, timed.end(), true));
    if (options.time_limit) each.time_limit = std::max(0.0, *options.time_limit - start) / to_come;
    if (!go_on) each.time_limit = 0;
    each.progress = [&, activity = std::string(name)](const Progress&) {
      const Progress news{.activity = activity, .bound = {}, .objective = {}, .seconds = whole.clock.seconds()};
      return go_on = go_on && (!options.progress || options.progress(news));
    };
    Bound bound{.name = name, .side = passes_bounds(fit) != model.maximizes ? Side::lower : Side::upper};
    try {
      take(bound, solve(each), passes_bounds(fit));
    } catch (const InputError& error) {
      bound.note = error.what();
    } catch (const SolverError& error) {
      bound.note = error.what();
    } catch (const std::bad_alloc&) {
      bound.note = "out of memory";
    }
    bound.seconds = whole.clock.seconds() - start;
    bounds.push_back(std::move(bound));
  }
  std::ranges::stable_sort(bounds, {}, &Bound::side);
  return bounds;
}

}  // namespace seawall
