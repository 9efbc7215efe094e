// All that a solve knows: the bounds, the incumbent, the candidate and the pool. A bound changes nowhere else, and a
// checkpoint is a copy of it. It speaks a form's scaled units to the algorithms and the model's own to the user.
#pragma once

#include <atomic>
#include <mutex>

#include "engine/checkpoint.hpp"
#include "engine/pool.hpp"
#include "engine/units.hpp"
#include "form/sizes.hpp"
#include "seawall/options.hpp"

namespace seawall {

/// The result's proven values as a candidate of that value. With no value, its own candidate.
std::optional<Candidate> as_candidate(const Result& result, std::optional<double> value);

/// Any thread may call it, but for `use_units`, `take_up` and `start_again`.
class Board {
 public:
  Board(const ModelData& model, double gap);

  /// Later calls are in this form's units. It empties the pool.
  void use_units(const Form& form);
  [[nodiscard]] const Units& units() const { return units_; }
  /// From a value of the objective, as a result has it.
  [[nodiscard]] double cost_of(double value) const { return units_.to_form(minimised(value)); }

  [[nodiscard]] double lower() const { return units_.to_form(lower_); }
  [[nodiscard]] double upper() const { return units_.to_form(upper_); }
  [[nodiscard]] bool has_decision() const { return upper_ < infinity; }
  [[nodiscard]] bool closed() const;
  [[nodiscard]] double wanted_gap() const { return gap_; }
  /// The gap that the user allows around a cost.
  [[nodiscard]] double allowed_gap(double cost) const;
  /// The same around the lower bound, or around zero while there is none.
  [[nodiscard]] double gap_at_bound() const { return allowed_gap(std::isfinite(lower()) ? lower() : 0); }
  /// Only a decision that costs less beats the incumbent by the whole gap.
  [[nodiscard]] double cutoff() const;
  /// The cost beyond which no decision matters. Once asked for it stays, so a resumed solve derives the same bounds.
  double ceiling();
  /// Whether a lower bound exceeds a guarantee by more than tolerances can explain.
  [[nodiscard]] bool contradict(double bound, double guarantee) const;
  [[nodiscard]] bool crosses(double bound) const { return contradict(bound, upper()); }

  /// Throws SolverError if it crosses the guarantee. So a caller passes it as it is, and never clamps it.
  void raise_bound(double bound);
  /// Makes the decision the incumbent, with its worst case and response, and returns true, unless another has a better
  /// guarantee. `prover` names what proved it. Throws SolverError if the bound crosses the guarantee.
  bool offer_decision(const Point& point, double guarantee, std::string_view prover = {});
  /// The same for a decision with its policy. In a model of more than two stages nothing else earns a guarantee, and
  /// `offer_decision` throws std::logic_error.
  bool offer_policy(Policy policy, const Point& point, double guarantee, std::string_view source);
  [[nodiscard]] auto taking_offers() {
    return [this](const Point& point, double guarantee, std::string_view prover) {
      offer_decision(point, guarantee, prover);
    };
  }
  /// Throws SolverError if the scenario is one of the incumbent's, and costs more than its guarantee.
  void hold_guarantee_against(const Point& point, double cost) const;
  /// Its decision and its worst case. Empty if there is none.
  [[nodiscard]] Point incumbent() const;
  /// Puts the values of one stage into the result.
  void show(const Point& point, Stage stage);
  /// Shows the point's worst case and response, if its decision is still the incumbent.
  void show_for_incumbent(const Point& point);

  /// A thread's best decision that is not proven, with the worst case found and its cost. It replaces that thread's
  /// last one, and another's if it costs less or shows that one to cost more. An infinite cost withdraws it.
  void offer_candidate(const Point& point, double cost, int thread = 0);
  /// Its decision and its worst case. Empty if there is none.
  [[nodiscard]] Point candidate() const;
  [[nodiscard]] double candidate_cost() const;
  /// Those of the candidate if it costs no more than the incumbent, and else of that. Empty if there is neither.
  [[nodiscard]] std::optional<Candidate> best_values() const;

  /// Adds it to the result, once.
  void note(const std::string& words);
  /// Replaces an assumption that begins with the same `topic`.
  void assume(const std::string& topic, const std::string& detail = "");
  /// Says in the result which terms the MIP solver cannot see.
  void disclose(const DroppedTerms& dropped);
  /// For a form whose costs were taken out: what is proven of it says nothing of the objective.
  void hide_bounds() { hidden_ = true; }

  /// What the method has learnt, in this run or in the checkpoint's.
  [[nodiscard]] MasterState master_state() const;
  void keep(const MasterState& master_state);
  [[nodiscard]] const Care& care() const { return care_; }
  /// Forgets what was found, which cannot be trusted for the reason given. If only the unit of the cost changes, the
  /// best decision stays as the candidate.
  void start_again(const Care& care, const std::string& why);

  /// It grows with each change that a checkpoint should keep.
  [[nodiscard]] std::size_t version() const { return version_; }
  void mark_changed() { ++version_; }
  [[nodiscard]] Checkpoint checkpoint() const;
  void take_up(Checkpoint saved);
  /// The bounds and the candidate, as the user sees them.
  [[nodiscard]] Progress progress() const;
  Result finish(Status status);

  Pool pool;
  /// While several threads work, the first may touch its iterations and its statistics, and nothing else.
  Result result;
  Refinement refinement;
  MultistageState multistage;

 private:
  using Lock = std::scoped_lock<std::recursive_mutex>;

  [[nodiscard]] double minimised(double value) const { return model_->maximizes ? -value : value; }
  bool take(std::optional<Policy> policy, const Point& point, double guarantee, std::string_view source);
  [[nodiscard]] bool is_incumbent(const Point& point) const;
  [[nodiscard]] bool candidate_matters() const;
  [[nodiscard]] Iteration bounds() const;

  const ModelData* model_;
  bool needs_policy_;
  double gap_;
  Units units_;
  Care care_;
  bool hidden_ = false;
  mutable std::recursive_mutex guard_;
  // In the model's units, but always as a minimisation.
  std::atomic<double> lower_ = -infinity;
  std::atomic<double> upper_ = infinity;
  double ceiling_ = infinity;
  std::string prover_;
  int candidates_thread_ = 0;
  MasterState master_state_;
  std::atomic<std::size_t> version_ = 0;
};

}  // namespace seawall
