#include "engine/board.hpp"

#include <stdexcept>
#include <utility>

#include "mip/turn.hpp"
#include "model/model_data.hpp"
#include "model/periods.hpp"
#include "model/results.hpp"
#include "seawall/error.hpp"

namespace seawall {

std::optional<Candidate> as_candidate(const Result& result, std::optional<double> value) {
  if (!value) return result.candidate;
  return Candidate{
      .value = *value, .first_stage = result.first_stage, .worst_case = result.worst_case, .recourse = result.recourse};
}

Board::Board(const ModelData& model, double gap)
    : result{.notes = model.warnings}, model_(&model), needs_policy_(is_multistage(model)), gap_(gap), units_(model) {}

void Board::use_units(const Form& form) {
  units_ = Units(*model_, form);
  pool.clear();
}

bool Board::closed() const {
  const Iteration now = bounds();
  return now.objective && now.bound && gap_between(*now.objective, *now.bound) <= gap_;
}

double Board::allowed_gap(double cost) const {
  const double wanted = gap_ * std::max(1.0, std::abs(units_.from_form(cost))) / units_.of_cost();
  return std::max(wanted, tolerance::rounding * std::max(1.0, std::abs(cost)));
}

double Board::cutoff() const {
  const double guarantee = upper();
  return guarantee < infinity ? guarantee - 0.999 * allowed_gap(guarantee) : infinity;
}

double Board::ceiling() {
  const Lock lock(guard_);
  if (ceiling_ == infinity) ceiling_ = units_.from_form(upper() + allowed_gap(upper()));
  return units_.to_form(ceiling_);
}

bool Board::contradict(double bound, double guarantee) const {
  if (guarantee == infinity) return false;
  const double noise = 100 * tolerance::margin * std::max(1.0, std::abs(guarantee));
  return bound > guarantee + std::max(allowed_gap(guarantee), noise);
}

void Board::raise_bound(double bound) {
  const Lock lock(guard_);
  if (crosses(bound)) throw SolverError("the MIP solver's bound contradicts a proven decision");
  const double raised = std::min<double>(units_.from_form(bound), upper_);
  if (!(raised > lower_)) return;
  lower_ = raised;
  Turn::credit(&Tally::bounds);
  mark_changed();
}

bool Board::offer_decision(const Point& point, double guarantee, std::string_view prover) {
  if (needs_policy_) throw std::logic_error("a response that sees the future guarantees nothing");
  return take(std::nullopt, point, guarantee, prover);
}

bool Board::offer_policy(Policy policy, const Point& point, double guarantee, std::string_view source) {
  policy.first_stage = units_.values_at(point, Stage::first_stage);
  policy.guarantee = units_.tidy_cost(minimised(units_.from_form(guarantee)));
  return take(std::move(policy), point, guarantee, source);
}

bool Board::take(std::optional<Policy> policy, const Point& point, double guarantee, std::string_view source) {
  const Lock lock(guard_);
  if (guarantee == infinity || units_.from_form(guarantee) > upper_) return false;
  if (contradict(lower(), guarantee)) throw SolverError("a proven decision contradicts the MIP solver's bound");
  // All is built first, so that a lack of memory cannot part a guarantee from its decision.
  std::tie(prover_, result.first_stage, result.worst_case, result.recourse) =
      std::tuple(std::string(source), units_.values_at(point, Stage::first_stage),
                 units_.values_at(point, Stage::uncertain), units_.values_at(point, Stage::recourse));
  result.policy = std::move(policy);
  if (units_.from_form(guarantee) < upper_) Turn::credit(&Tally::guarantees);
  upper_ = units_.from_form(guarantee);
  mark_changed();
  return true;
}

bool Board::is_incumbent(const Point& point) const {
  return std::ranges::equal(units_.values_at(point, Stage::first_stage), result.first_stage);
}

void Board::hold_guarantee_against(const Point& point, double cost) const {
  const Lock lock(guard_);
  if (crosses(cost) && is_incumbent(point))
    throw SolverError("a scenario contradicts a guarantee that the MIP solver gave");
}

Point Board::incumbent() const {
  const Lock lock(guard_);
  return has_decision() ? units_.point_of({&result.first_stage, &result.worst_case}) : Point{};
}

void Board::show(const Point& point, Stage stage) {
  const Lock lock(guard_);
  Values& later = stage == Stage::uncertain ? result.worst_case : result.recourse;
  (stage == Stage::first_stage ? result.first_stage : later) = units_.values_at(point, stage);
}

void Board::show_for_incumbent(const Point& point) {
  const Lock lock(guard_);
  if (!is_incumbent(point)) return;
  for (const Stage stage : {Stage::uncertain, Stage::recourse}) show(point, stage);
}

void Board::offer_candidate(const Point& point, double cost, int thread) {
  const Lock lock(guard_);
  Values decision = units_.values_at(point, Stage::first_stage);
  const double known = candidate_cost();
  const bool is_same = result.candidate && std::ranges::equal(decision, result.candidate->first_stage);
  if (thread != candidates_thread_ && (is_same ? cost <= known : cost >= known)) return;
  candidates_thread_ = thread;
  mark_changed();
  result.candidate.reset();
  if (!std::isfinite(cost) || hidden_) return;
  if (!is_same) Turn::credit(&Tally::decisions);
  result.candidate = {.value = units_.tidy_cost(minimised(units_.from_form(cost))),
                      .first_stage = std::move(decision),
                      .worst_case = units_.values_at(point, Stage::uncertain),
                      .recourse = units_.values_at(point, Stage::recourse)};
}

Point Board::candidate() const {
  const Lock lock(guard_);
  return result.candidate ? units_.point_of({&result.candidate->first_stage, &result.candidate->worst_case}) : Point{};
}

double Board::candidate_cost() const {
  const Lock lock(guard_);
  return result.candidate ? cost_of(result.candidate->value) : infinity;
}

std::optional<Candidate> Board::best_values() const {
  const Lock lock(guard_);
  if (result.candidate && minimised(result.candidate->value) <= upper_) return result.candidate;
  return as_candidate(result, bounds().objective);
}

bool Board::candidate_matters() const {
  // Below the bound, a candidate is known to cost more than it seems to.
  const bool is_belied =
      result.candidate && has_decision() && cost_of(result.candidate->value) < lower() - allowed_gap(upper());
  return result.candidate && !is_belied && minimised(result.candidate->value) < upper_ && !closed() &&
         !(has_decision() && std::ranges::equal(result.candidate->first_stage, result.first_stage));
}

void Board::note(const std::string& words) {
  const Lock lock(guard_);
  add_new(result.notes, {words});
}

void Board::assume(const std::string& topic, const std::string& detail) {
  const Lock lock(guard_);
  std::erase_if(result.assumptions, [&](const std::string& old) { return old.starts_with(topic); });
  result.assumptions.push_back(topic + detail);
}

void Board::disclose(const DroppedTerms& dropped) {
  if (!dropped.note.empty()) note(dropped.note);
  if (!dropped.assumption.empty()) assume(dropped.assumption);
}

MasterState Board::master_state() const {
  // Converting it may wait for another thread, so the lock is not held.
  std::unique_lock lock(guard_);
  const MasterState kept = master_state_;
  lock.unlock();
  return units_.to_form(kept);
}

void Board::keep(const MasterState& master_state) {
  MasterState in_model = units_.from_form(master_state);
  const Lock lock(guard_);
  master_state_ = std::move(in_model);
  mark_changed();
}

void Board::start_again(const Care& care, const std::string& why) {
  std::optional<Candidate> best;
  if (care.level == care_.level) best = as_candidate(result, bounds().objective);
  care_ = care;
  lower_ = -infinity;
  upper_ = ceiling_ = infinity;
  prover_.clear();
  master_state_ = {};
  refinement.solves = {};
  multistage = {};
  hidden_ = false;
  // The iterations still count toward their limit.
  for (Iteration& iteration : result.iterations) iteration.bound = iteration.objective = std::nullopt;
  result = {.notes = std::move(result.notes), .iterations = std::move(result.iterations), .candidate = std::move(best)};
  result.notes.push_back("solved again with more care, since " + why);
  mark_changed();
}

Checkpoint Board::checkpoint() const {
  const Lock lock(guard_);
  Checkpoint now{.ceiling = ceiling_,
                 .care = care_,
                 .master_state = master_state_,
                 .refinement = refinement,
                 .multistage = multistage,
                 .result = result};
  if (!hidden_) std::tie(now.lower, now.upper) = std::pair<double, double>(lower_, upper_);
  return now;
}

void Board::take_up(Checkpoint saved) {
  lower_ = saved.lower;
  upper_ = saved.upper;
  ceiling_ = saved.ceiling;
  care_ = std::move(saved.care);
  master_state_ = std::move(saved.master_state);
  refinement = std::move(saved.refinement);
  multistage = std::move(saved.multistage);
  saved.result.notes = std::move(result.notes);
  result = std::move(saved.result);
}

Iteration Board::bounds() const {
  const Lock lock(guard_);
  const auto shown = [&](double cost) -> std::optional<double> {
    if (hidden_ || !std::isfinite(cost)) return std::nullopt;
    return units_.tidy_cost(minimised(cost));
  };
  const bool meet = has_decision() && lower() >= upper() - tolerance::rounding * std::max(1.0, std::abs(upper()));
  return {.bound = shown(meet ? upper_ : lower_), .objective = shown(upper_)};
}

Progress Board::progress() const {
  const Lock lock(guard_);
  const Iteration now = bounds();
  Progress progress{.activity = {}, .bound = now.bound, .objective = now.objective};
  if (result.candidate && candidate_matters()) progress.candidate = result.candidate->value;
  return progress;
}

Result Board::finish(Status status) {
  const Iteration now = bounds();
  const bool decided = status == Status::infeasible || status == Status::unbounded;
  result.status = !decided && closed() ? Status::optimal : status;
  result.bound = decided ? std::nullopt : now.bound;
  result.objective = decided ? std::nullopt : now.objective;
  if (result.objective && result.bound) result.gap = gap_between(*result.objective, *result.bound);
  if (decided || !candidate_matters()) result.candidate.reset();
  if (result.objective && !prover_.empty()) result.statistics.set("proved_by_" + prover_, 1);
  return result;
}

}  // namespace seawall
