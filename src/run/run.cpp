#include "run/run.hpp"

#include <fmt/format.h>

#include <thread>
#include <utility>

#include "mip/recorder.hpp"
#include "model/model_data.hpp"
#include "seawall/error.hpp"

namespace seawall {
namespace {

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

std::optional<Candidate> as_candidate(const Result& result, std::optional<double> value) {
  if (!value) return result.candidate;
  return Candidate{
      .value = *value, .first_stage = result.first_stage, .worst_case = result.worst_case, .recourse = result.recourse};
}

Run::Run(const ModelData& model, Options options)
    : clock(options.time_limit.value_or(infinity)), model_(&model), options_(std::move(options)), units_(model) {
  check(options_);
  result.notes = model.warnings;
}

Solver Run::make_solver() {
  std::shared_ptr<Backend> backend = options_.backend ? options_.backend : make_highs();
  if (!options_.solver_options.empty()) backend = backend->with_options(options_.solver_options);
  if (!options_.subproblems.empty()) {
    backend = make_recorder(backend, options_.subproblems, [this] { return clock.phase_name(); });
  }
  const int cores = std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
  const int threads = options_.threads == 0 ? cores : std::min(options_.threads, cores);
  return Solver(std::move(backend), threads, [this] { return seconds_left(); });
}

void Run::resume() {
  if (options_.checkpoint.empty()) return;
  std::optional<Checkpoint> saved = checkpoint_.emplace(*model_, options_).load();
  if (!saved) return;
  take_up(std::move(*saved));
  result.notes.push_back(
      fmt::format("resumed from {} after iteration {}", options_.checkpoint.string(), earlier_iterations_));
}

void Run::resume(Relay relay, const Solver& solver) {
  relay_ = std::move(relay);
  relayed_solver_ = &solver;
  if (relay_.state == nullptr) return;
  fingerprint_ = fingerprint(*model_);
  const std::string_view state = *relay_.state;
  if (state.starts_with(fingerprint_)) {
    take_up(read_state(state.substr(fingerprint_.size()), *model_));
    return;
  }
  for (Point& point : relay_.scenarios) {
    point.resize(model_->variables.size());
    master_state_.cuts.push_back({.point = std::move(point)});
  }
}

void Run::take_up(Checkpoint saved) {
  lower_ = saved.lower;
  upper_ = saved.upper;
  ceiling_ = saved.ceiling;
  care_ = std::move(saved.care);
  master_state_ = std::move(saved.master_state);
  refinement = std::move(saved.refinement);
  saved.result.notes = std::move(result.notes);
  saved.result.statistics = std::move(result.statistics);
  result = std::move(saved.result);
  earlier_iterations_ = result.iterations.size();
  last_save_ = result.seconds;
  clock.resume_after(result.seconds);
}

void Run::start_again(const Care& care, const std::string& why) {
  std::optional<Candidate> best;
  if (care.level == care_.level) best = as_candidate(result, state().objective);
  care_ = care;
  lower_ = -infinity;
  upper_ = ceiling_ = infinity;
  prover_.clear();
  master_state_ = {};
  refinement.solves = {};
  hidden_ = false;
  // The iterations still count toward their limit.
  for (Iteration& iteration : result.iterations) iteration.bound = iteration.objective = std::nullopt;
  result = {.notes = std::move(result.notes), .iterations = std::move(result.iterations), .candidate = std::move(best)};
  result.notes.push_back("solved again with more care, since " + why);
  save();
}

// A checkpoint that cannot be saved is no reason to lose the solve as well.
void Run::save() {
  if (!checkpoint_ && relay_.state == nullptr) return;
  result.seconds = last_save_ = clock.seconds();
  unsaved_ = false;
  Checkpoint now{
      .ceiling = ceiling_, .care = care_, .master_state = master_state_, .refinement = refinement, .result = result};
  if (!hidden_) std::tie(now.lower, now.upper) = std::pair(lower_, upper_);
  if (!checkpoint_) {
    *relay_.state = fingerprint_ + state_text(now);
    relay_.saved(master_state_);
    return;
  }
  try {
    checkpoint_->save(now);
  } catch (const std::system_error& error) {
    note(fmt::format("the checkpoint may be out of date: {}", error.what()));
  }
}

double Run::ceiling() {
  if (ceiling_ == infinity) ceiling_ = units_.from_form(upper() + allowed_gap(upper()));
  return units_.to_form(ceiling_);
}

MasterState Run::master_state() const { return units_.to_form(master_state_); }

void Run::keep(const MasterState& state) { master_state_ = units_.from_form(state); }

void Run::note(const std::string& words) {
  if (std::ranges::count(result.notes, words) == 0) result.notes.push_back(words);
}

void Run::assume(const std::string& topic, const std::string& detail) {
  std::erase_if(result.assumptions, [&](const std::string& old) { return old.starts_with(topic); });
  result.assumptions.push_back(topic + detail);
}

void Run::disclose(const DroppedTerms& dropped) {
  if (!dropped.note.empty()) note(dropped.note);
  if (!dropped.assumption.empty()) assume(dropped.assumption);
}

double Run::allowed_gap(double cost) const {
  const double wanted = options_.gap * std::max(1.0, std::abs(units_.from_form(cost))) / units_.of_cost();
  return std::max(wanted, tolerance::rounding * std::max(1.0, std::abs(cost)));
}

double Run::cutoff() const { return has_decision() ? upper() - 0.999 * allowed_gap(upper()) : infinity; }

bool Run::contradict(double bound, double guarantee) const {
  if (guarantee == infinity) return false;
  const double noise = 100 * tolerance::margin * std::max(1.0, std::abs(guarantee));
  return bound > guarantee + std::max(allowed_gap(guarantee), noise);
}

bool Run::closed() const {
  const Iteration now = state();
  return now.objective && now.bound &&
         std::abs(*now.objective - *now.bound) <= options_.gap * std::max(1.0, std::abs(*now.objective));
}

bool Run::out_of_iterations() const {
  return options_.iteration_limit &&
         std::cmp_greater_equal(result.iterations.size() - earlier_iterations_, *options_.iteration_limit);
}

void Run::raise_bound(double bound) {
  if (crosses(bound)) throw SolverError("the MIP solver's bound contradicts a proven decision");
  lower_ = std::max(lower_, std::min(units_.from_form(bound), upper_));
}

bool Run::offer_decision(const Point& point, double guarantee, std::string_view prover) {
  if (guarantee == infinity || units_.from_form(guarantee) > upper_) return false;
  if (contradict(lower(), guarantee)) throw SolverError("a proven decision contradicts the MIP solver's bound");
  // All is built first, so that a lack of memory cannot part a guarantee from its decision.
  std::tie(prover_, result.first_stage, result.worst_case, result.recourse) =
      std::tuple(std::string(prover), units_.values_at(point, Stage::first_stage),
                 units_.values_at(point, Stage::uncertain), units_.values_at(point, Stage::recourse));
  upper_ = units_.from_form(guarantee);
  unsaved_ = true;
  return true;
}

void Run::hold_guarantee_against(const Point& point, double cost) const {
  if (!crosses(cost) || !std::ranges::equal(units_.values_at(point, Stage::first_stage), result.first_stage)) return;
  throw SolverError("a scenario contradicts a guarantee that the MIP solver gave");
}

bool Run::exchange(ProvenBounds& shared) {
  // Copies come first and bounds last, so that a lack of memory leaves no bound without what it rests on.
  const auto pass_decision = [](const Result& from, Result& to) {
    std::tie(to.first_stage, to.worst_case, to.recourse) = std::tuple(from.first_stage, from.worst_case, from.recourse);
  };
  if (lower_ > shared.lower) std::tie(shared.lower, shared.result.assumptions) = std::tuple(lower_, result.assumptions);
  const bool gains_bound = lower_ < shared.lower;
  if (gains_bound) {
    for (const std::string& words : shared.result.assumptions) assume(words);
    lower_ = shared.lower;
  }
  if (upper_ < shared.upper) {
    pass_decision(result, shared.result);
    std::tie(shared.upper, shared.prover) = std::tie(upper_, prover_);
  }
  if (upper_ <= shared.upper) return gains_bound;
  pass_decision(shared.result, result);
  std::tie(upper_, prover_) = std::tie(shared.upper, shared.prover);
  unsaved_ = true;
  return true;
}

void Run::set_candidate(const Point& point, double cost) {
  unsaved_ = true;
  result.candidate.reset();
  if (!std::isfinite(cost) || hidden_) return;
  result.candidate = {.value = units_.tidy_cost(minimised(units_.from_form(cost))),
                      .first_stage = units_.values_at(point, Stage::first_stage),
                      .worst_case = units_.values_at(point, Stage::uncertain),
                      .recourse = units_.values_at(point, Stage::recourse)};
}

Point Run::candidate() const {
  return result.candidate ? units_.point_of({&result.candidate->first_stage, &result.candidate->worst_case}) : Point{};
}

std::optional<Candidate> Run::best_values() const {
  if (result.candidate && minimised(result.candidate->value) <= upper_) return result.candidate;
  return as_candidate(result, state().objective);
}

bool Run::candidate_matters() const {
  // Below the bound, a candidate is known to cost more than it seems to.
  const bool is_belied =
      result.candidate && has_decision() && cost_of(result.candidate->value) < lower() - allowed_gap(upper());
  return result.candidate && !is_belied && minimised(result.candidate->value) < upper_ && !closed() &&
         !(has_decision() && std::ranges::equal(result.candidate->first_stage, result.first_stage));
}

void Run::show(const Point& point, Stage stage) {
  Values& later = stage == Stage::uncertain ? result.worst_case : result.recourse;
  (stage == Stage::first_stage ? result.first_stage : later) = units_.values_at(point, stage);
}

Iteration Run::state() const {
  const auto shown = [&](double cost) -> std::optional<double> {
    if (hidden_ || !std::isfinite(cost)) return std::nullopt;
    return units_.tidy_cost(minimised(cost));
  };
  const bool meet = has_decision() && lower() >= upper() - tolerance::rounding * std::max(1.0, std::abs(upper()));
  return {.bound = shown(meet ? upper_ : lower_), .objective = shown(upper_), .seconds = clock.seconds()};
}

bool Run::has_served_relay() const {
  const double candidate = result.candidate ? minimised(result.candidate->value) : infinity;
  const bool only_proof_is_left =
      candidate < upper_ && candidate - lower_ <= options_.gap * std::max(1.0, std::abs(candidate));
  return relayed_solver_->effort() > relay_.effort || lower_ > relay_.enough_below || upper_ < relay_.enough_above ||
         (relay_.skips_proof && only_proof_is_left);
}

double Run::seconds_left() {
  constexpr double report_interval = 0.1;
  const double now = clock.seconds();
  if (on_poll && on_poll()) return 0;
  if (now - last_report_ >= report_interval) report(false);
  if (relayed_solver_ != nullptr && has_served_relay()) interrupted_at_ = std::min(interrupted_at_, now);
  // An iteration can take far longer than it took to find a better decision.
  constexpr double save_interval = 5;
  if (unsaved_ && now - last_save_ >= save_interval) save();
  return (interrupted_at_ < infinity ? std::min(interrupted_at_, now) : clock.deadline()) + overtime_ - now;
}

void Run::with_overtime(const std::function<void()>& step) {
  overtime_ = 1;
  try {
    step();
  } catch (...) {
    overtime_ = 0;
    throw;
  }
  overtime_ = 0;
}

void Run::report(bool iteration_ended) {
  const Iteration now = state();
  last_report_ = now.seconds;
  if (!options_.progress) return;
  Progress progress{.iteration = static_cast<int>(result.iterations.size()) + (iteration_ended ? 0 : 1),
                    .iteration_ended = iteration_ended,
                    .activity = clock.activity(),
                    .bound = now.bound,
                    .objective = now.objective,
                    .seconds = now.seconds};
  if (announced_.bound && minimised(*announced_.bound) > lower_) progress.bound = announced_.bound;
  if (announced_.objective && minimised(*announced_.objective) < upper_) progress.objective = announced_.objective;
  if (result.candidate && candidate_matters()) progress.candidate = result.candidate->value;
  if (!options_.progress(progress)) interrupted_at_ = std::min(interrupted_at_, now.seconds);
}

void Run::end_iteration() {
  result.iterations.push_back(state());
  save();
  report(true);
  if (after_iteration) after_iteration(result.iterations.back());
}

Result Run::finish(Status status) {
  save();
  clock.add_times(result.statistics);
  const Iteration now = state();
  const bool decided = status == Status::infeasible || status == Status::unbounded;
  result.status = !decided && closed() ? Status::optimal : status;
  result.bound = decided ? std::nullopt : now.bound;
  result.objective = decided ? std::nullopt : now.objective;
  if (result.objective && result.bound) {
    result.gap = std::abs(*result.objective - *result.bound) / std::max(1.0, std::abs(*result.objective));
  }
  if (decided || !candidate_matters()) result.candidate.reset();
  if (result.objective && !prover_.empty()) result.statistics.set("proved_by_" + prover_, 1);
  result.seconds = now.seconds;
  return result;
}

}  // namespace seawall
