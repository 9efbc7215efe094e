// One run of a task: the best bounds, the incumbent and the candidate, and the result that they make. It speaks a
// form's scaled units to the algorithms and the model's own to the user.
#pragma once

#include "form/sizes.hpp"
#include "mip/solver.hpp"
#include "run/checkpoint.hpp"
#include "run/clock.hpp"
#include "run/units.hpp"
#include "seawall/options.hpp"
#include "seawall/result.hpp"

namespace seawall {

/// The result's proven values as a candidate of that value. With no value, its own candidate.
std::optional<Candidate> as_candidate(const Result& result, std::optional<double> value);

/// What is proven, in the model's units and as a minimisation.
struct ProvenBounds {
  double lower = -infinity;
  double upper = infinity;
  std::string prover{};
  /// Only its values and its assumptions count.
  Result result{};
};

class Run {
 public:
  /// Throws InputError for options that make no sense.
  Run(const ModelData& model, Options options);
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;
  ~Run() = default;

  /// A solver that stops when the time is up or the user says so.
  Solver make_solver();
  /// Takes up the checkpoint of the options, if they name one, and keeps it up to date from now on.
  void resume();
  /// The same for a solve that is a step of another.
  void resume(Relay relay, const Solver& solver);
  /// The checkpoint is brought up to date before long.
  void mark_unsaved() { unsaved_ = true; }
  /// Forgets what was found, which cannot be trusted for the reason given. If only the unit of the cost changes, the
  /// best decision stays as the candidate.
  void start_again(const Care& care, const std::string& why);
  [[nodiscard]] const Care& care() const { return care_; }
  /// Later calls are in this form's units.
  void use_units(const Form& form) { units_ = Units(*model_, form); }
  [[nodiscard]] const Units& units() const { return units_; }

  [[nodiscard]] const ModelData& model() const { return *model_; }
  [[nodiscard]] const Options& options() const { return options_; }
  [[nodiscard]] double upper() const { return units_.to_form(upper_); }
  [[nodiscard]] double lower() const { return units_.to_form(lower_); }
  /// From a value of the objective, as a result has it.
  [[nodiscard]] double cost_of(double value) const { return units_.to_form(minimised(value)); }
  /// The gap that the user allows around a cost.
  [[nodiscard]] double allowed_gap(double cost) const;
  /// Only a decision that costs less beats the best one by the whole gap.
  [[nodiscard]] double cutoff() const;
  /// Whether a lower bound exceeds the best decision's guarantee by more than tolerances can explain.
  [[nodiscard]] bool crosses(double bound) const { return contradict(bound, upper()); }
  /// The same for any bound and guarantee.
  [[nodiscard]] bool contradict(double bound, double guarantee) const;
  [[nodiscard]] bool closed() const;
  [[nodiscard]] bool has_decision() const { return upper_ < infinity; }
  [[nodiscard]] bool out_of_iterations() const;

  /// The cost beyond which no decision matters. Once asked for it stays, so a resumed solve derives the same bounds.
  double ceiling();
  /// What the master had learnt by the end of the last iteration, of this run or of the checkpoint's.
  [[nodiscard]] MasterState master_state() const;
  void keep(const MasterState& master_state);

  /// Adds it to the result, once.
  void note(const std::string& words);
  /// Replaces an assumption that begins with the same `topic`.
  void assume(const std::string& topic, const std::string& detail = "");
  /// Says in the result which terms the MIP solver cannot see.
  void disclose(const DroppedTerms& dropped);
  /// Throws SolverError if it crosses the guarantee. So a caller passes it as it is, and never clamps it.
  void raise_bound(double bound);
  /// What a step has reached so far, as values of the objective. Only the progress shows them.
  void announce(std::optional<double> bound, std::optional<double> objective) {
    announced_ = {.bound = bound, .objective = objective};
  }
  /// Makes the decision the incumbent, with its worst case and response, and returns true, unless another has a better
  /// guarantee. `prover` names what proved it. Throws SolverError if the bound crosses the guarantee.
  bool offer_decision(const Point& point, double guarantee, std::string_view prover = {});
  [[nodiscard]] auto taking_offers() {
    return [this](const Point& point, double guarantee, std::string_view prover) {
      offer_decision(point, guarantee, prover);
    };
  }
  /// Throws SolverError if the scenario is one of the incumbent's, and costs more than its guarantee.
  void hold_guarantee_against(const Point& point, double cost) const;
  /// Each side takes the better bound and the better decision. True if this run has gained.
  bool exchange(ProvenBounds& shared);
  /// The best decision that is not proven, with the worst case found and its cost. An infinite cost withdraws it.
  void set_candidate(const Point& point, double cost);
  /// Empty if there is none.
  [[nodiscard]] Point candidate() const;
  /// Those of the candidate if it costs no more than the proven decision, and else of that. Empty if there is neither.
  [[nodiscard]] std::optional<Candidate> best_values() const;
  /// Puts the values of one stage into the result.
  void show(const Point& point, Stage stage);
  /// For a form whose costs were taken out: what is proven of it says nothing of the objective.
  void hide_bounds() { hidden_ = true; }

  /// Not positive once the solve must stop. It also shows signs of life.
  double seconds_left();
  /// For a short step that turns what has been found into a result: it gets a second beyond any stop.
  void with_overtime(const std::function<void()>& step);
  /// The time until the next call counts toward this phase.
  void enter(Phase phase) { clock.enter(phase); }
  void end_iteration();
  /// Why a solver stopped.
  [[nodiscard]] Status stop_reason() const {
    return interrupted_at_ < infinity ? Status::interrupted : Status::time_limit;
  }
  Result finish(Status status);

  Clock clock;
  Result result;
  /// It is saved with the checkpoint.
  Refinement refinement;
  /// Called with the bounds at the end of each iteration. It may throw.
  std::function<void(const Iteration&)> after_iteration;
  /// Called whenever the time is asked for. While it returns true, none is left.
  std::function<bool()> on_poll;

 private:
  [[nodiscard]] double minimised(double value) const { return model_->maximizes ? -value : value; }
  [[nodiscard]] bool candidate_matters() const;
  [[nodiscard]] Iteration state() const;
  [[nodiscard]] bool has_served_relay() const;
  void take_up(Checkpoint saved);
  void save();
  void report(bool iteration_ended);

  const ModelData* model_;
  Options options_;
  Units units_;
  Care care_;
  // In the model's units, but always as a minimisation.
  double lower_ = -infinity;
  double upper_ = infinity;
  double ceiling_ = infinity;
  std::string prover_;
  MasterState master_state_;
  std::optional<CheckpointFile> checkpoint_;
  Relay relay_;
  const Solver* relayed_solver_ = nullptr;
  std::string fingerprint_;
  Iteration announced_;
  std::size_t earlier_iterations_ = 0;
  double last_save_ = 0;
  bool unsaved_ = false;
  double last_report_ = 0;
  double interrupted_at_ = infinity;
  double overtime_ = 0;
  bool hidden_ = false;
};

}  // namespace seawall
