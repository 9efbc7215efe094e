// What is proven so far, the clock, and the result that they make. It speaks a form's scaled units to the algorithms
// and the model's own to the user.
#pragma once

#include <chrono>
#include <cstdint>

#include "form/form.hpp"
#include "mip/solver.hpp"
#include "run/checkpoint.hpp"
#include "seawall/options.hpp"
#include "seawall/result.hpp"

namespace seawall {

enum class Phase : std::uint8_t { preparation, master, polish, search, proof };

class Ledger {
 public:
  /// Throws InputError for options that make no sense.
  Ledger(const ModelData& model, Options options);
  Ledger(const Ledger&) = delete;
  Ledger& operator=(const Ledger&) = delete;
  ~Ledger() = default;

  /// A solver that stops when the time is up or the user says so.
  Solver make_solver();
  /// Takes up the checkpoint of the options, if they name one, and keeps it up to date from now on.
  void resume();
  /// Later calls are in this form's units.
  void use_units(const Form& form);

  [[nodiscard]] const Options& options() const { return options_; }
  [[nodiscard]] double upper() const { return to_form(upper_); }
  [[nodiscard]] double lower() const { return to_form(lower_); }
  /// From a value of the objective, as a result has it.
  [[nodiscard]] double cost_of(double value) const { return to_form(model_->maximizes ? -value : value); }
  /// The gap that the user allows around a cost.
  [[nodiscard]] double allowed_gap(double cost) const;
  /// Only a decision that costs less beats the best one by the whole gap.
  [[nodiscard]] double cutoff() const;
  /// Whether a lower bound exceeds the best decision's guarantee by more than tolerances can explain.
  [[nodiscard]] bool crosses(double bound) const;
  [[nodiscard]] bool closed() const;
  [[nodiscard]] bool has_decision() const { return upper_ < infinity; }
  [[nodiscard]] bool out_of_iterations() const;

  /// The cost beyond which no decision matters. Once asked for it stays, so a resumed solve derives the same bounds.
  double ceiling();
  /// What the master had learnt by the end of the last iteration, of this run or of the checkpoint's.
  [[nodiscard]] Lessons lessons() const;
  void keep(const Lessons& lessons);

  /// Replaces an assumption that begins with the same `topic`.
  void assume(const std::string& topic, const std::string& detail = "");
  void raise_bound(double bound);
  /// Keeps the decision, with its worst case and response, and returns true, unless another has a better guarantee.
  bool offer_decision(const Point& point, double guarantee);
  [[nodiscard]] auto taking_offers() {
    return [this](const Point& point, double guarantee) { offer_decision(point, guarantee); };
  }
  [[nodiscard]] Values values_at(const Point& point, Stage stage) const;
  /// Puts the values of one stage into the result.
  void show(const Point& point, Stage stage);
  /// For a form whose costs were taken out: what is proven of it says nothing of the objective.
  void hide_bounds() { hidden_ = true; }

  /// Since the solve began, with the runs before a checkpoint.
  [[nodiscard]] double seconds() const;
  /// Not positive once the solve must stop. It also shows signs of life.
  double seconds_left();
  /// Shortens the time limit.
  void stop_within(double seconds_from_now) { deadline_ = std::min(deadline_, seconds() + seconds_from_now); }
  /// The time until the next call counts toward this phase.
  void enter(Phase phase);
  void end_iteration();
  /// Why a solver stopped.
  [[nodiscard]] Status stop_reason() const { return interrupted_ ? Status::interrupted : Status::time_limit; }
  Result finish(Status status);

  Result result;

 private:
  [[nodiscard]] double to_form(double cost) const { return (cost - cost_offset_) / cost_unit_; }
  [[nodiscard]] double from_form(double cost) const { return cost_offset_ + cost_unit_ * cost; }
  [[nodiscard]] Iteration state() const;
  void save();
  void report(bool iteration_ended);

  const ModelData* model_;
  Options options_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::vector<double> unit_;
  double cost_unit_ = 1;
  double cost_offset_ = 0;
  // In the model's units, but always as a minimisation.
  double lower_ = -infinity;
  double upper_ = infinity;
  double ceiling_ = infinity;
  Lessons lessons_;
  std::optional<CheckpointFile> checkpoint_;
  double earlier_seconds_ = 0;
  std::size_t earlier_iterations_ = 0;
  double deadline_ = options_.time_limit.value_or(infinity);
  double last_save_ = 0;
  double saved_upper_ = infinity;
  Phase phase_ = Phase::preparation;
  double phase_start_ = 0;
  double last_report_ = 0;
  bool interrupted_ = false;
  bool hidden_ = false;
};

}  // namespace seawall
