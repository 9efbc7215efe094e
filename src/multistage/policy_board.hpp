// What the methods for more than two stages may do with the board. Any relaxation can raise its bound, but it takes a
// guarantee only with the policy that earns it. A two-stage prover has no policy, and so nothing to offer here.
#pragma once

#include "engine/board.hpp"

namespace seawall {

class PolicyBoard {
 public:
  explicit PolicyBoard(Board& board) : board_(&board) {}

  [[nodiscard]] double lower() const { return board_->lower(); }
  [[nodiscard]] double upper() const { return board_->upper(); }
  [[nodiscard]] bool closed() const { return board_->closed(); }
  [[nodiscard]] double gap_at_bound() const { return board_->gap_at_bound(); }
  [[nodiscard]] double wanted_gap() const { return board_->wanted_gap(); }

  void raise_bound(double bound) { board_->raise_bound(bound); }
  /// The point has the decision, the policy's worst scenario, and its responses there.
  void offer(Policy policy, const Point& worst, double guarantee, std::string_view source) {
    if (guarantee < upper()) board_->offer_policy(std::move(policy), worst, guarantee, source);
  }

 private:
  Board* board_;
};

}  // namespace seawall
