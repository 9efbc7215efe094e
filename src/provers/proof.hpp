// The proof of one decision's worst case. The provers and the search take turns, with budgets that grow.
#pragma once

#include <functional>

#include "engine/scheduler.hpp"
#include "form/classify.hpp"
#include "provers/prover.hpp"
#include "search/local_search.hpp"

namespace seawall {

class Proof {
 public:
  using Listener = std::function<void(const Point& worst, double guarantee, std::string_view prover)>;

  Proof(Search& search, LocalSearch& local_search, Memory& memory);

  /// `listener` hears of each better guarantee at once, so that none is lost to the time limit.
  void tell(Listener listener) { listener_ = std::move(listener); }
  /// Goes on from the last call, until the goal is met or refuted or the budget is spent. False if it ended because
  /// no prover can do more.
  bool work(const Goal& goal, double budget);
  /// Takes a bound that was proven some other way.
  void take(double guarantee, std::string_view prover);

  /// No scenario costs more.
  [[nodiscard]] double guarantee() const;
  [[nodiscard]] std::string_view prover() const { return prover_; }
  [[nodiscard]] bool is_by(MakeProver* make) const { return prover_ == entry_of(make).name; }
  /// The effort of the next turn.
  [[nodiscard]] double needs() const;
  [[nodiscard]] bool settles(const Goal& goal) const;

 private:
  struct Contender {
    /// Null for the search.
    const ProverEntry* entry;
    /// Infinite if it does not apply.
    double next_budget;
    std::unique_ptr<Prover> prover{};
  };

  [[nodiscard]] double share_of(const Contender& contender) const;
  void take_turn(std::size_t number, const Goal& goal, double budget);

  Search* search_;
  Memory* memory_;
  bool has_integer_recourse_ = has_integer_recourse(search_->at_x());
  std::vector<Contender> contenders_;
  Scheduler scheduler_;
  double guarantee_ = infinity;
  std::string_view prover_;
  Listener listener_;
};

}  // namespace seawall
