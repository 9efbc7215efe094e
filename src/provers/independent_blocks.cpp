// Where both the recourse and the set fall into parts, the worst case is the sum of theirs. Each has its own proof.
//
// The sum needs that no row of the recourse or the set, and no product in the cost, holds columns of two parts.
#include <list>

#include "provers/proof.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

// A part's tolerances follow its own cost. Where the parts cancel, a constant keeps that as small as the whole cost.
Form part_of(const Search& whole, const Block& block) {
  Form part = form_of(whole.at_x(), block);
  const double own = part.cost.at(whole.worst().point);
  const double size = std::max(1.0, std::abs(whole.worst().cost));
  part.cost.linear.constant = std::clamp(own, -size, size) - own;
  return part;
}

class IndependentBlocks final : public Prover {
 public:
  IndependentBlocks(Search& search, Memory& memory, const std::vector<Block>& blocks)
      : search_(&search), outer_(&memory), memory_{.start = memory.start, .record = memory.record_of_blocks} {
    for (const Block& block : blocks) parts_.emplace_back(search, block, blocks.size(), memory_);
  }

  Finding work(const Goal& goal, double budget) override {
    const Solver& solver = search_->solver();
    const double end = solver.effort() + budget;
    bool more = false;
    auto left = static_cast<double>(parts_.size());
    const double accuracy = tuning::proof::aim * goal.accuracy / left;
    for (Part& part : parts_) {
      const Scenario& worst = part.search.worst();
      if (worst.point.empty()) part.search.visit(search_->worst().point);
      // Even a part that refutes the decision leaves the others their turn: one scenario then holds all that they find.
      const Goal own{.accuracy = accuracy};
      const bool can_go_on = part.proof.work(own, std::max(0.0, end - solver.effort()) / left--);
      more = more || (can_go_on && !part.proof.settles(own));
    }
    outer_->record_of_blocks = memory_.record;
    Point joined = search_->worst().point;
    double guarantee = search_->at_x().cost.linear.constant;
    for (const Part& part : parts_) {
      for (const int column : part.form.u) joined[column] = part.search.worst().point[column];
      guarantee += part.proof.guarantee() - part.form.cost.linear.constant;
    }
    search_->visit(joined);
    return {.guarantee = guarantee, .needs = more ? 2 * budget : infinity};
  }

 private:
  struct Part {
    Part(Search& whole, const Block& block, std::size_t count, Memory& memory)
        : form(part_of(whole, block)),
          search(form, form, whole.solver(), whole.gap() / static_cast<double>(count)),
          local_search(search, memory.pool),
          proof(search, local_search, memory) {}

    Form form;
    Search search;
    LocalSearch local_search;
    Proof proof;
  };

  Search* search_;
  Memory* outer_;
  Memory memory_;
  std::list<Part> parts_;
};

}  // namespace

std::unique_ptr<Prover> make_independent_blocks(Search& search, Memory& memory) {
  const std::vector<Block> blocks = independent_blocks(search.at_x());
  if (std::ranges::count_if(blocks, [](const Block& block) { return !block.u.empty(); }) < 2) return nullptr;
  return std::make_unique<IndependentBlocks>(search, memory, blocks);
}

}  // namespace seawall
