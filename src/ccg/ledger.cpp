#include "ccg/ledger.hpp"

#include <fmt/format.h>

#include <array>
#include <thread>
#include <utility>

#include "model/model_data.hpp"
#include "seawall/error.hpp"

namespace seawall {
namespace {

// Drops the last digits where they are rounding, so that 33679.99999999999 reads 33680.
double tidy(double value, double unit) {
  if (std::abs(value) <= 1e-13 * unit) return 0;
  const double rounded = std::stod(fmt::format("{:.11g}", value));
  return std::abs(rounded - value) <= 1e-13 * std::max(unit, std::abs(value)) ? rounded : value;
}

struct PhaseName {
  const char* statistic;
  const char* activity;
};

constexpr std::array<PhaseName, 5> phase_names{
    {{.statistic = "preparation_seconds", .activity = "deriving bounds"},
     {.statistic = "master_seconds", .activity = "choosing a decision"},
     {.statistic = "polish_seconds", .activity = "polishing a decision"},
     {.statistic = "search_seconds", .activity = "searching for a worst case"},
     {.statistic = "proof_seconds", .activity = "proving a worst case"}}};

const PhaseName& name_of(Phase phase) { return phase_names.at(static_cast<std::size_t>(phase)); }

void check(const Options& options) {
  if (!(options.gap >= 0) || std::isinf(options.gap)) {
    throw InputError(fmt::format("the gap is {}; give a fraction of 0 or more, such as 0.005 for 0.5%", options.gap));
  }
  if (!(options.time_limit.value_or(0) >= 0)) throw InputError("the time limit must be 0 or more seconds");
  if (options.iteration_limit.value_or(0) < 0) throw InputError("the iteration limit must be 0 or more");
  if (!(options.big_m > 0 && options.big_m < 1e12)) throw InputError("M must be positive, and below 1e12");
  if (options.threads < 0) throw InputError("the number of threads must be 1 or more, or 0 for all cores");
}

}  // namespace

Ledger::Ledger(const ModelData& model, Options options) : model_(&model), options_(std::move(options)) {
  check(options_);
  result.notes = model.warnings;
  for (const PhaseName& phase : phase_names) result.statistics.set(phase.statistic, 0);
}

Solver Ledger::make_solver(std::unique_ptr<Backend> backend) {
  const int cores = std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
  const int threads = options_.threads == 0 ? cores : std::min(options_.threads, cores);
  return Solver(std::move(backend), threads, [this] { return seconds_left(); });
}

void Ledger::use_units(const Form& form) {
  unit_ = form.unit;
  cost_unit_ = form.cost_unit;
  cost_offset_ = form.cost_offset;
}

double Ledger::allowed_gap(double cost) const {
  const double wanted = options_.gap * std::max(1.0, std::abs(from_form(cost))) / cost_unit_;
  return std::max(wanted, tolerance::rounding * std::max(1.0, std::abs(cost)));
}

double Ledger::cutoff() const { return has_decision() ? upper() - 0.999 * allowed_gap(upper()) : infinity; }

bool Ledger::crosses(double bound) const {
  if (!has_decision()) return false;
  return bound > upper() + std::max(allowed_gap(upper()), 100 * tolerance::margin * std::max(1.0, std::abs(upper())));
}

bool Ledger::closed() const {
  const Iteration now = state();
  return now.objective && now.bound &&
         std::abs(*now.objective - *now.bound) <= options_.gap * std::max(1.0, std::abs(*now.objective));
}

bool Ledger::out_of_iterations() const {
  return options_.iteration_limit && std::cmp_greater_equal(result.iterations.size(), *options_.iteration_limit);
}

void Ledger::raise_bound(double bound) { lower_ = std::max(lower_, from_form(bound)); }

bool Ledger::offer_decision(const Point& point, double guarantee) {
  if (guarantee == infinity || from_form(guarantee) > upper_) return false;
  upper_ = from_form(guarantee);
  for (const Stage stage : {Stage::first_stage, Stage::uncertain, Stage::recourse}) show(point, stage);
  return true;
}

void Ledger::show(const Point& point, Stage stage) {
  Values values;
  for (std::size_t column = 0; column < point.size(); ++column) {
    const Variable& variable = model_->variables[column];
    if (variable.stage() != stage) continue;
    const double value = unit_[column] * point[column];
    values.set(variable.name(), tidy(variable.domain().integer ? std::round(value) : value, unit_[column]));
  }
  Values& later = stage == Stage::uncertain ? result.worst_case : result.recourse;
  (stage == Stage::first_stage ? result.first_stage : later) = std::move(values);
}

Iteration Ledger::state() const {
  const auto shown = [&](double cost) -> std::optional<double> {
    if (hidden_ || !std::isfinite(cost)) return std::nullopt;
    return tidy(model_->maximizes ? -cost : cost, cost_unit_);
  };
  const bool meet = has_decision() && lower() >= upper() - tolerance::rounding * std::max(1.0, std::abs(upper()));
  return {.bound = shown(meet ? upper_ : lower_), .objective = shown(upper_), .seconds = seconds()};
}

double Ledger::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

double Ledger::seconds_left() {
  constexpr double report_interval = 0.1;
  const double now = seconds();
  if (now - last_report_ >= report_interval) report(false);
  return interrupted_ ? 0 : options_.time_limit.value_or(infinity) - now;
}

void Ledger::report(bool iteration_ended) {
  const Iteration now = state();
  last_report_ = now.seconds;
  if (!options_.progress) return;
  const bool go_on =
      options_.progress({.iteration = static_cast<int>(result.iterations.size()) + (iteration_ended ? 0 : 1),
                         .iteration_ended = iteration_ended,
                         .activity = name_of(phase_).activity,
                         .bound = now.bound,
                         .objective = now.objective,
                         .seconds = now.seconds});
  interrupted_ = interrupted_ || !go_on;
}

void Ledger::enter(Phase phase) {
  const char* ended = name_of(std::exchange(phase_, phase)).statistic;
  const double start = std::exchange(phase_start_, seconds());
  result.statistics.set(ended, result.statistics.at(ended) + phase_start_ - start);
}

void Ledger::end_iteration() {
  result.iterations.push_back(state());
  report(true);
}

Result Ledger::finish(Status status) {
  enter(phase_);
  const Iteration now = state();
  const bool decided = status == Status::infeasible || status == Status::unbounded;
  result.status = !decided && closed() ? Status::optimal : status;
  result.bound = decided ? std::nullopt : now.bound;
  result.objective = decided ? std::nullopt : now.objective;
  if (result.objective && result.bound) {
    result.gap = std::abs(*result.objective - *result.bound) / std::max(1.0, std::abs(*result.objective));
  }
  result.seconds = now.seconds;
  return result;
}

}  // namespace seawall
