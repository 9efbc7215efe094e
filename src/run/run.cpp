#include "run/run.hpp"

#include <fmt/format.h>

#include <array>
#include <thread>
#include <utility>

#include "mip/recorder.hpp"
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
  [[nodiscard]] std::string statistic() const { return std::string(word) + "_seconds"; }

  const char* word;
  const char* activity;
};

constexpr std::array<PhaseName, 5> phase_names{{{.word = "preparation", .activity = "deriving bounds"},
                                                {.word = "master", .activity = "choosing a decision"},
                                                {.word = "polish", .activity = "polishing a decision"},
                                                {.word = "search", .activity = "searching for a worst case"},
                                                {.word = "proof", .activity = "proving a worst case"}}};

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
  for (const PhaseName& phase : phase_names) result.statistics.set(phase.statistic(), 0);
}

Solver Ledger::make_solver() {
  std::shared_ptr<Backend> backend = options_.backend ? options_.backend : make_highs();
  if (!options_.subproblems.empty()) {
    backend = make_recorder(backend, options_.subproblems, [this] { return name_of(phase_).word; });
  }
  const int cores = std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
  const int threads = options_.threads == 0 ? cores : std::min(options_.threads, cores);
  return Solver(std::move(backend), threads, [this] { return seconds_left(); });
}

void Ledger::resume() {
  if (options_.checkpoint.empty()) return;
  std::optional<Checkpoint> saved = checkpoint_.emplace(*model_, options_).load();
  if (!saved) return;
  lower_ = saved->lower;
  upper_ = saved_upper_ = saved->upper;
  ceiling_ = saved->ceiling;
  lessons_ = std::move(saved->lessons);
  saved->result.notes = std::move(result.notes);
  saved->result.statistics = std::move(result.statistics);
  result = std::move(saved->result);
  earlier_iterations_ = result.iterations.size();
  earlier_seconds_ = phase_start_ = last_save_ = result.seconds;
  deadline_ += earlier_seconds_;
  result.notes.push_back(
      fmt::format("resumed from {} after iteration {}", options_.checkpoint.string(), earlier_iterations_));
}

// A checkpoint that cannot be saved is no reason to lose the solve as well.
void Ledger::save() {
  if (!checkpoint_) return;
  result.seconds = last_save_ = seconds();
  saved_upper_ = upper_;
  Checkpoint now{.ceiling = ceiling_, .lessons = lessons_, .result = result};
  if (!hidden_) std::tie(now.lower, now.upper) = std::pair(lower_, upper_);
  try {
    checkpoint_->save(now);
  } catch (const std::system_error& error) {
    const std::string note = fmt::format("the checkpoint may be out of date: {}", error.what());
    if (std::ranges::count(result.notes, note) == 0) result.notes.push_back(note);
  }
}

double Ledger::ceiling() {
  if (ceiling_ == infinity) ceiling_ = from_form(upper() + allowed_gap(upper()));
  return to_form(ceiling_);
}

Lessons Ledger::lessons() const {
  std::vector<double> factors = unit_;
  for (double& factor : factors) factor = 1 / factor;
  return lessons_.rescaled(factors);
}

void Ledger::keep(const Lessons& lessons) { lessons_ = lessons.rescaled(unit_); }

void Ledger::assume(const std::string& topic, const std::string& detail) {
  std::erase_if(result.assumptions, [&](const std::string& old) { return old.starts_with(topic); });
  result.assumptions.push_back(topic + detail);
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
  return options_.iteration_limit &&
         std::cmp_greater_equal(result.iterations.size() - earlier_iterations_, *options_.iteration_limit);
}

void Ledger::raise_bound(double bound) { lower_ = std::max(lower_, from_form(bound)); }

bool Ledger::offer_decision(const Point& point, double guarantee) {
  if (guarantee == infinity || from_form(guarantee) > upper_) return false;
  upper_ = from_form(guarantee);
  for (const Stage stage : {Stage::first_stage, Stage::uncertain, Stage::recourse}) show(point, stage);
  return true;
}

Values Ledger::values_at(const Point& point, Stage stage) const {
  Values values;
  for (std::size_t column = 0; column < point.size(); ++column) {
    const Variable& variable = model_->variables[column];
    if (variable.stage() != stage) continue;
    const double value = unit_[column] * point[column];
    values.set(variable.name(), tidy(variable.domain().integer ? std::round(value) : value, unit_[column]));
  }
  return values;
}

void Ledger::show(const Point& point, Stage stage) {
  Values& later = stage == Stage::uncertain ? result.worst_case : result.recourse;
  (stage == Stage::first_stage ? result.first_stage : later) = values_at(point, stage);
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
  return earlier_seconds_ + std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

double Ledger::seconds_left() {
  constexpr double report_interval = 0.1;
  const double now = seconds();
  if (now - last_report_ >= report_interval) report(false);
  // An iteration can take far longer than it took to prove a better decision.
  constexpr double save_interval = 5;
  if (upper_ < saved_upper_ && now - last_save_ >= save_interval) save();
  return interrupted_ ? 0 : deadline_ - now;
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
  const std::string ended = name_of(std::exchange(phase_, phase)).statistic();
  const double start = std::exchange(phase_start_, seconds());
  result.statistics.set(ended, result.statistics.at(ended) + phase_start_ - start);
}

void Ledger::end_iteration() {
  result.iterations.push_back(state());
  save();
  report(true);
}

Result Ledger::finish(Status status) {
  enter(phase_);
  save();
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
