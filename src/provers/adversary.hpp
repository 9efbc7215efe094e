// The worst case of one decision. Cheap techniques come first, and the exact MIP last.
#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <utility>

#include "form/cut.hpp"
#include "provers/cover.hpp"
#include "provers/level.hpp"
#include "search/recourse.hpp"
#include "search/search.hpp"
#include "seawall/options.hpp"

namespace seawall {

/// Which of the shortcuts before the exact MIP are taken. Tests turn them off to reach what lies behind.
struct Tuning {
  bool listing = true;
  bool policy = true;
  bool cover = true;
};

/// What adversaries pass on from one decision to the next.
struct Memory {
  Tuning tuning{};
  Start start = Start::joint;
  /// The responses that the last inner loop listed.
  std::vector<Point> responses{};
  /// The pieces of the latest worst cases, newest first: where a search starts.
  std::deque<Bilinear> directions{};
  /// How many scenarios have had their best response worked out.
  int scenarios = 0;
};

class Adversary {
 public:
  /// Guarantees will exceed the worst case by at most `accuracy`, where they can.
  Adversary(const Form& form, const Point& decision, double accuracy, Memory& memory, Solver& solver);
  Adversary(const Adversary&) = delete;
  Adversary& operator=(const Adversary&) = delete;
  ~Adversary() { memory_->scenarios += search_ ? search_->visits() : 0; }

  /// Then the decision is not admissible (A1), and nothing else may be asked.
  [[nodiscard]] bool set_is_empty() const { return !search_.has_value(); }

  void set_accuracy(double accuracy) { accuracy_ = accuracy; }

  /// `listener` hears of each better guarantee at once, so that none is lost to the time limit.
  void tell(std::function<void(const Point& worst, double guarantee)> listener) { listener_ = std::move(listener); }

  /// Must come first. Each later step ends early once a scenario costs more than `refuted_above`.
  void search();
  /// Lowers the guarantee by listing a few scenarios, or by an affine policy. A guarantee within `good_enough` of
  /// the worst case is not worth a larger policy.
  void bound_cheaply(double refuted_above, double good_enough);
  /// Lowers the guarantee until it is tight: SP1 and SP2, or Phase I of ISF and ISO.
  void prove(double refuted_above);
  /// Takes a bound that was proven some other way.
  void lower_guarantee(double bound);
  /// Tries to make the guarantee the worst case itself, where that is cheap.
  void sharpen();

  [[nodiscard]] const Scenario& worst() const { return searcher().worst(); }
  /// No scenario costs more.
  [[nodiscard]] double guarantee() const;
  [[nodiscard]] bool is_tight() const { return worst().defeats() || guarantee() <= worst().cost + accuracy_; }
  [[nodiscard]] bool proof_is_small() const;

  /// A parametric cut follows the decision; any other is the scenario itself. `estimate` is what the cut refutes.
  Cut cut(bool parametric, double estimate);
  /// The scenario that exceeds the level by the widest slack. A worse one may be so only by a hair.
  std::optional<Cut> deep_cut(double level);

 private:
  [[nodiscard]] const Search& searcher() const { return search_.value(); }
  Search& searcher() { return search_.value(); }
  [[nodiscard]] bool settled(double refuted_above) const { return is_tight() || worst().cost > refuted_above; }
  void bound_by_listing(int most, double refuted_above);
  void bound_by_policy(double refuted_above, double good_enough);
  void start_inner_loop();
  LevelVerdict ask(double level);
  bool holds_level(double level);
  void approach_supremum();

  const Form* form_;
  double accuracy_;
  Memory* memory_;
  Solver* solver_;
  Form at_x_;
  Recourse recourse_;
  std::optional<Search> search_;
  std::optional<Responses> responses_;
  std::optional<Cover> cover_;
  double guarantee_ = infinity;
  std::function<void(const Point&, double)> listener_;
};

}  // namespace seawall
