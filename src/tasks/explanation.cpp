#include "tasks/explanation.hpp"

#include "engine/context.hpp"
#include "form/classify.hpp"
#include "form/propagate.hpp"
#include "model/digits.hpp"
#include "model/model_parts.hpp"
#include "model/nominal.hpp"
#include "model/periods.hpp"
#include "model/results.hpp"
#include "seawall/error.hpp"
#include "tasks/ambiguity.hpp"
#include "tasks/given.hpp"
#include "tasks/out_of_memory.hpp"
#include "tasks/shadow_prices.hpp"
#include "tasks/solve.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

bool are_equal(double first, double second) {
  return std::abs(first - second) <=
         given_tolerance * std::max(std::abs(first), std::abs(second)) + tolerance::rounding;
}

// 0 suits a surge or an outage. It does not suit a supply, whose harmful end it is.
double guessed_nominal(const Domain& domain, int harmful_direction) {
  const bool harms = (harmful_direction < 0 && domain.lower == 0) || (harmful_direction > 0 && domain.upper == 0);
  if (!range(domain).finite() || (domain.lower <= 0 && domain.upper >= 0 && !harms)) return 0;
  if (domain.integer) return harmful_direction < 0 ? domain.upper : domain.lower;
  return domain.lower / 2 + domain.upper / 2;
}

// A static decision that breaks a row still has an objective, which says nothing.
CriticalScenario worst_of(const Result& result) {
  return {.worst_case = result.worst_case,
          .objective = result.status == Status::infeasible ? std::nullopt : result.worst_found};
}

class Explanation {
 public:
  Explanation(const Model& model, const std::vector<Deviation>& joint, Steps& steps, Result& result)
      : model_(&model),
        data_(&ModelData::of(model)),
        steps_(&steps),
        result_(&result),
        observed_(observed_names(*data_)),
        sign_(data_->maximizes ? -1 : 1) {
    for (const auto& [name, variables] : joint) {
      for (const std::string& variable : variables) deviation_of_[variable] = name;
    }
    for (const std::string& name : observed_) deviation_of_.emplace(name, name);
  }

  void take_nominal(const Values& given) {
    nominal_ = own_values(*data_, with_nominal_values(*data_, given), Stage::uncertain);
    if (std::ranges::any_of(observed_, [&](const std::string& name) { return !nominal_.contains(name); }))
      guess_nominal();
    result_->nominal_scenario = nominal_;
  }

  /// Throws Stopped, and leaves what is done.
  void explain() {
    result_->critical = {worst_of(*result_)};
    if (!result_->critical.front().objective) return;
    Context context(*data_, steps_->side_step());
    add_shadow_prices(*data_, context.solver, *result_);
    result_->drivers = drivers_of(result_->critical.front());
    find_critical();
  }

 private:
  // The worst scenario among those in which these variables are nominal.
  struct Part {
    std::set<std::string> held;
    CriticalScenario worst;
  };

  void guess_nominal() {
    Form form = standard_form(*data_);
    form = fixed(form, form.x, point_from(*data_, {&result_->first_stage}));
    propagate(form.box, form.set, form.u);
    const std::vector<int> directions = harmful_directions(form);
    for (const std::string& name : observed_) {
      const int column = data_->column_by_name.at(name);
      if (!nominal_.contains(name)) nominal_.set(name, guessed_nominal(form.box[column], directions[column]));
    }
    result_->notes.emplace_back(
        "no nominal scenario was given, so deviations count from 0, or from the middle of a range where 0 does not "
        "suit; give one as the scenario to change that");
  }

  [[nodiscard]] std::vector<std::string> deviating(const Values& scenario) const {
    std::vector<std::string> names = observed_;
    std::erase_if(names, [&](const std::string& name) { return are_equal(scenario.at(name), nominal_.at(name)); });
    return names;
  }

  // A row for each deviation, in which that one alone is taken back.
  [[nodiscard]] ScenarioTable each_taken_back(const Values& scenario) const {
    ScenarioTable table{.names = observed_};
    for (const std::string& name : deviating(scenario)) add_new(table.labels, {deviation_of_.at(name)});
    for (const std::string& deviation : table.labels) {
      std::vector<double>& row = table.rows.emplace_back();
      for (const std::string& name : observed_)
        row.push_back((deviation_of_.at(name) == deviation ? nominal_ : scenario).at(name));
    }
    return table;
  }

  Values drivers_of(const CriticalScenario& scenario) {
    const ScenarioTable table = each_taken_back(scenario.worst_case);
    if (table.rows.empty() || !scenario.objective) return {};
    steps_->describe("pricing each deviation");
    const Result milder = model_->respond_to_each(result_->first_stage, table, steps_->side_step());
    if (was_cut_short(milder)) throw Stopped();
    std::vector<Values::Entry> gains;
    for (const ScenarioResult& row : milder.scenarios) {
      if (!row.objective) continue;
      const double gain = sign_ * (*scenario.objective - *row.objective);
      const bool is_rounding = std::abs(gain) <= tolerance::rounding * std::max(1.0, std::abs(*row.objective));
      gains.emplace_back(row.label, is_rounding ? 0 : with_digits(10, gain));
    }
    if (gains.size() < table.rows.size() && result_->critical.size() == 1)
      add_new(result_->notes, {"some deviations have no figure, since no response exists with them alone taken back"});
    std::ranges::stable_sort(gains, std::greater(), &Values::Entry::second);
    Values drivers;
    for (const auto& [name, gain] : gains) drivers.set(name, gain);
    return drivers;
  }

  // Those that add most. Any that add nothing count only if none adds more, as when one can stand in for another.
  [[nodiscard]] std::vector<std::string> main_deviations(const Values& scenario, const Values& drivers) const {
    const auto gain = [&](const std::string& name) {
      return drivers.contains(deviation_of_.at(name)) ? drivers.at(deviation_of_.at(name)) : 0;
    };
    std::vector<std::string> names = deviating(scenario);
    std::ranges::stable_sort(names, std::greater(), gain);
    if (!names.empty() && gain(names.front()) > 0)
      std::erase_if(names, [&](const std::string& name) { return gain(name) <= 0; });
    names.resize(std::min(names.size(), tuning::explanation::branches));
    return names;
  }

  // The effort grows only until it is enough to find a scenario at all.
  Result brief_worst_case(const ModelData& model) {
    for (;; effort_ *= tuning::explanation::growth) {
      Result found =
          evaluate(model, result_->first_stage, steps_->side_step(), {.relay = {.enough = {.effort = effort_}}});
      if (found.status == Status::time_limit || !steps_->may_go_on()) throw Stopped();
      if (found.worst_found || found.status != Status::interrupted) return found;
    }
  }

  std::optional<Part> part_with(std::set<std::string> held) {
    ModelData narrowed = *data_;
    for (const std::string& name : held) {
      const int column = narrowed.column_by_name.at(name);
      const Domain own = narrowed.variables[column].domain();
      const double value = nominal_.at(name);
      if (value < own.lower || value > own.upper || (own.integer && value != std::round(value))) return std::nullopt;
      narrowed.set_domain(column, {.lower = value, .upper = value, .integer = own.integer});
    }
    steps_->describe("looking for other bad scenarios");
    try {
      const Result found = brief_worst_case(narrowed);
      if (found.worst_case.empty() || (!found.worst_found && found.status != Status::infeasible)) return std::nullopt;
      return Part{.held = std::move(held), .worst = worst_of(found)};
    } catch (const InputError&) {
      // Nothing is left of a curved set.
      return std::nullopt;
    }
  }

  [[nodiscard]] bool is_listed(const Values& scenario) const {
    return std::ranges::any_of(result_->critical, [&](const CriticalScenario& listed) {
      return std::ranges::all_of(
          observed_, [&](const std::string& name) { return are_equal(scenario.at(name), listed.worst_case.at(name)); });
    });
  }

  [[nodiscard]] double harm_of(const CriticalScenario& scenario) const {
    return scenario.objective ? sign_ * *scenario.objective : infinity;
  }

  // Best first, as in Lawler's method for the k best solutions. The parts overlap, so a scenario may come up again.
  void find_critical() {
    std::vector<CriticalScenario>& critical = result_->critical;
    std::vector<Part> open;
    std::set<std::set<std::string>> tried;
    Part next{.held = {}, .worst = critical.front()};
    for (std::size_t splits = 0; splits < tuning::explanation::most_splits; ++splits) {
      const Values drivers = splits == 0 ? result_->drivers : drivers_of(next.worst);
      for (const std::string& name : main_deviations(next.worst.worst_case, drivers)) {
        std::set<std::string> held = next.held;
        held.insert(name);
        if (!tried.insert(held).second) continue;
        if (std::optional<Part> part = part_with(std::move(held))) open.push_back(std::move(*part));
      }
      if (open.empty()) return;
      const auto worst = std::ranges::max_element(open, {}, [&](const Part& part) { return harm_of(part.worst); });
      next = std::move(*worst);
      open.erase(worst);
      if (is_listed(next.worst.worst_case)) continue;
      // A search may miss in one part what it finds in a smaller one.
      const auto is_milder = [&](const CriticalScenario& listed) { return harm_of(listed) < harm_of(next.worst); };
      critical.insert(std::find_if(critical.begin() + 1, critical.end(), is_milder), next.worst);
      if (critical.size() == tuning::explanation::scenarios) return;
    }
  }

  const Model* model_;
  const ModelData* data_;
  Steps* steps_;
  Result* result_;
  std::vector<std::string> observed_;
  double sign_;
  NameMap<std::string> deviation_of_;
  Values nominal_;
  double effort_ = tuning::explanation::effort;
};

}  // namespace

void demand_explainable(const ModelData& model) {
  demand_two_stages(model, "an explanation", "solve shows the policy's worst case, and evaluate runs it on any other");
}

void add_explanation(const Model& model, const Values& nominal, const std::vector<Deviation>& joint, Steps& steps,
                     Result& result) {
  demand_explainable(ModelData::of(model));
  if (result.worst_case.empty() && !result.worst_found) return;
  Explanation explanation(model, joint, steps, result);
  explanation.take_nominal(nominal);
  try {
    explanation.explain();
  } catch (const Stopped&) {
    if (result.status == Status::optimal) result.status = steps.stop_reason();
    result.notes.emplace_back("the work ended before the explanation was complete");
  }
}

Result Model::explain(const Values& decision, const Values& nominal_scenario, const Options& options) const {
  demand_worst_case(*this, "an explanation");
  demand_explainable(*data_);
  check_scenario(*data_, nominal_scenario);
  Steps steps(options);
  Result result = evaluate(decision, steps.main_step(tuning::explanation::share_of_proof));
  return unless_out_of_memory([&] {
    add_explanation(*this, nominal_scenario, {}, steps, result);
    result.seconds = steps.seconds();
    return std::move(result);
  });
}

}  // namespace seawall
