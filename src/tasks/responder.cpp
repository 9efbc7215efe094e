#include "tasks/responder.hpp"

#include <utility>

#include "form/big_m.hpp"
#include "form/classify.hpp"
#include "form/price_out.hpp"
#include "form/sizes.hpp"
#include "model/model_parts.hpp"
#include "model/results.hpp"
#include "seawall/error.hpp"
#include "tasks/audit.hpp"
#include "tasks/cancellation.hpp"

namespace seawall {
namespace {

// One wild value must not set the units, and so the tolerances, of all rows.
Domain usual_values(const Variable& variable, const ScenarioTable& table, std::size_t place) {
  std::vector<double> sizes;
  for (const std::vector<double>& row : table.rows) {
    if (row[place] != 0) sizes.push_back(std::abs(row[place]));
  }
  const auto median = sizes.begin() + (std::ssize(sizes) - 1) / 2;
  std::ranges::nth_element(sizes, median);
  const double reach = sizes.empty() ? 0 : 64 * *median;
  // An integer may switch a row, which means nothing outside its domain.
  const Domain own = variable.domain().integer ? variable.domain() : free_domain;
  return {.lower = std::max(own.lower, -reach), .upper = std::min(own.upper, reach), .integer = own.integer};
}

bool has_linear_recourse(const ModelData& model) {
  const auto is_linear = [&](const ModelRow& row) {
    return std::ranges::none_of(row.body.products, [&](const Product& term) {
      return model.stage(term.left) == Stage::recourse && model.stage(term.right) == Stage::recourse;
    });
  };
  return is_linear(model.objective) && std::ranges::all_of(model.rows, is_linear);
}

// Beside a steep penalty, the MIP solver must still see the ordinary costs in rows that do not pay it.
void scale_for_ordinary_costs(Form& form, const Solver& solver) {
  scale(form, solver);
  const double coarsest = 64 * std::max(1.0, cost_sizes(form).lower);
  if (form.cost_unit <= coarsest) return;
  form.care.largest_cost_unit = coarsest;
  scale(form, solver);
}

}  // namespace

Responder::Responder(ModelData model, Values decision, const ScenarioTable& table, Solver& solver, Steps& steps)
    : model_(std::move(model)),
      decision_(std::move(decision)),
      table_(&table),
      solver_(&solver),
      steps_(&steps),
      units_(ModelData::of(model_)) {
  const ModelData& data = ModelData::of(model_);
  for (std::size_t place = 0; const std::string& name : table.names) {
    usual_.push_back(usual_values(data.variables[data.column_by_name.at(name)], table, place++));
  }
  if (has_linear_recourse(data)) share_recourse();
}

bool Responder::is_usual(const std::vector<double>& row) const {
  return std::ranges::equal(row, usual_, [](double value, const Domain& usual) {
    return value >= usual.lower && value <= usual.upper && (!usual.integer || value == std::round(value));
  });
}

void Responder::share_recourse() try {
  recourse_.reset();
  Solver& solver = *solver_;
  // The hull of the usual rows takes the place of the set, so that every big-M holds for all of them.
  NameMap<Domain> hull;
  std::vector<const std::vector<double>*> rows;
  for (const std::vector<double>& row : table_->rows) {
    if (is_usual(row)) rows.push_back(&row);
  }
  if (rows.empty()) return;
  for (std::size_t place = 0; place < usual_.size(); ++place) {
    const auto [least, most] = std::ranges::minmax(rows, {}, [&](const auto* row) { return (*row)[place]; });
    hull[table_->names[place]] = {.lower = (*least)[place], .upper = (*most)[place], .integer = usual_[place].integer};
  }
  for (const Variable& variable : model_.variables()) {
    if (variable.stage() == Stage::first_stage)
      hull[variable.name()] = held_at(variable, decision_.at(variable.name()));
    if (variable.stage() == Stage::recourse) hull[variable.name()] = variable.domain();
  }
  const auto role_of = [&](const Variable& variable) {
    return Role{.stage = variable.stage(), .domain = hull.at(variable.name())};
  };
  const ModelData boxed_model = recast(ModelData::of(model_), role_of, is_planners);

  form_ = standard_form(boxed_model);
  form_.first_stage.clear();
  form_.care = care_;
  tighten_big_ms(form_);
  price_out_steep_rows(form_, solver);
  scale_for_ordinary_costs(form_, solver);
  remove_fixed(form_);
  // A large MIP gains nothing from sharing, and needs the gap that `respond` gives it.
  if (has_integer_recourse(form_) && !solver.is_small(form_.y.size() + form_.recourse.size())) return;
  if (!check_sizes(form_, boxed_model).assumption.empty()) return;
  units_ = Units(ModelData::of(model_), form_);
  recourse_.emplace(form_, solver);
} catch (const InputError&) {  // NOLINT(bugprone-empty-catch): single rows may still do, or else say what is wrong
}

std::optional<Result> Responder::shared_response(const Values& scenario) {
  Scenario found;
  try {
    found = recourse_.value().best_response(units_.point_of({&decision_, &scenario}));
  } catch (const SolverError&) {
    return std::nullopt;
  } catch (const UnboundedRecourse&) {
    return std::nullopt;
  }
  constexpr double clear_miss = 100 * tolerance::margin;
  if (found.defeats()) {
    return found.violation > clear_miss ? std::optional(Result{.status = Status::infeasible}) : std::nullopt;
  }
  const ModelData& model = ModelData::of(model_);
  Result result{.status = Status::optimal,
                .objective = units_.tidy_cost((model.maximizes ? -1 : 1) * units_.from_form(found.cost)),
                .first_stage = decision_,
                .worst_case = scenario,
                .recourse = units_.values_at(found.point, Stage::recourse)};
  const bool is_exact = found.cost - found.least_cost <= tolerance::margin * std::max(1.0, std::abs(found.cost));
  if (!is_exact || audit(model, result, Stage::recourse).fault) return std::nullopt;
  const Cancellation cancellation(model, units_, as_candidate(result, result.objective).value());
  if (cancellation.matters_beside(0) && care_.cancelling.empty()) {
    care_ = cancellation.remedy(care_);
    share_recourse();
    return std::nullopt;
  }
  return cancellation.is_held(0, care_) ? std::optional(result) : std::nullopt;
}

Result Responder::respond(const std::vector<double>& row) {
  Values scenario;
  for (std::size_t place = 0; place < row.size(); ++place) scenario.set(table_->names[place], row[place]);
  if (recourse_ && is_usual(row)) {
    if (std::optional<Result> result = shared_response(scenario)) return std::move(*result);
  }
  Result result = model_.respond(decision_, scenario, steps_->side_step());
  if (was_cut_short(result)) throw Stopped();
  return result;
}

}  // namespace seawall
