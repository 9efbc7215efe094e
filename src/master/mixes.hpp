// What the master pays for the recourse. Where that falls into blocks, a decision must answer every mix of the cuts'
// scenarios, block by block, that keeps to the budget which the blocks share.
//
// The bound needs that each copy's scenario meets every block's own rows of the set, whatever x is. With one block,
// a mix is just a copy.
#pragma once

#include "form/allocations.hpp"
#include "form/blocks.hpp"

namespace seawall {

class Mixes {
 public:
  /// The copies have their u bound. Empty if the budget can be divided in too many ways.
  static std::optional<Mixes> of(const Decomposition& parts, const std::vector<Binding>& copies, Program& program);

  [[nodiscard]] const std::vector<Block>& blocks() const { return parts_->blocks; }
  /// False if an earlier copy faces the same scenario in the block.
  [[nodiscard]] bool is_new(std::size_t copy, std::size_t block) const { return pieces_[block].contains(copy); }
  /// For each that is new.
  void add_cost(std::size_t copy, std::size_t block, Linear cost, Program& program);
  /// After all costs. It can be as low as the cost of the worst mix.
  Linear add_worst(Program& program) const { return allocations_.add_costliest(program, etas_); }
  /// For each block, its copy in the worst mix.
  [[nodiscard]] std::vector<std::size_t> worst_at(const Point& values) const;

 private:
  /// One block of one copy.
  struct Piece {
    /// Which of the block's amounts of the budget it uses.
    std::size_t option;
    Linear cost{};
  };

  const Decomposition* parts_ = nullptr;
  bool has_one_copy_ = false;
  Allocations allocations_;
  /// For each block, by their copies.
  std::vector<std::map<std::size_t, Piece>> pieces_;
  /// For each option of each block, the cost of its worst piece.
  std::vector<std::vector<Linear>> etas_;
};

}  // namespace seawall
