// Where both the recourse and the set fall into parts, the worst case is the sum of theirs. Each has its own proof.
//
// The sum needs that no row of the recourse or the set, and no product in the cost, holds columns of two parts.
#include <utility>

#include "provers/proof.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

// A part's tolerances follow its own cost. Where the parts cancel, a constant keeps that as small as the whole cost.
Form with_cost_within(double whole_cost, Form part, const Point& point) {
  const double own = part.cost.at(point);
  const double size = std::max(1.0, std::abs(whole_cost));
  part.cost.linear.constant = std::clamp(own, -size, size) - own;
  return part;
}

class IndependentBlocks final : public Prover {
 public:
  IndependentBlocks(Search& search, Memory& memory, std::vector<Block> blocks)
      : search_(&search),
        memory_(&memory),
        blocks_(std::move(blocks)),
        forms_(search.at_x(), blocks_),
        parts_(blocks_.size()) {}

  Finding work(const Goal& goal, double budget) override {
    const Solver& solver = search_->solver();
    const double end = solver.effort() + budget;
    bool more = false;
    const auto count = static_cast<double>(parts_.size());
    // Even a part that refutes the decision leaves the others their turn: one scenario then holds all that they find.
    const Goal own{.accuracy = tuning::proof::aim * goal.accuracy / count};
    Point joined = search_->worst().point;
    double guarantee = search_->at_x().cost.linear.constant;
    for (std::size_t number = 0; number < parts_.size(); ++number) {
      Part& part = parts_[number];
      if (part.guarantee - part.cost > own.accuracy) {
        const double share = std::max(0.0, end - solver.effort()) / (count - static_cast<double>(number));
        more = prove(number, own, share) || more;
      }
      forms_.put_scenario(part.scenario, number, joined);
      guarantee += part.guarantee;
    }
    search_->visit(joined);
    return {.guarantee = guarantee, .needs = more ? 2 * budget : infinity};
  }

 private:
  struct OpenProof {
    OpenProof(Form part, const Search& whole, double gap, Start start)
        : form(std::move(part)),
          memory{.start = start},
          search(form, form, whole.solver(), gap),
          local_search(search, memory.pool),
          proof(search, local_search, memory) {}

    Form form;
    Memory memory;
    Search search;
    LocalSearch local_search;
    Proof proof;
  };

  struct Part {
    /// The worst so far, with its cost.
    Point scenario;
    double cost = 0;
    double guarantee = infinity;
    /// A proof holds LPs, so it is let go once it has ended.
    std::unique_ptr<OpenProof> open;
  };

  // Returns whether more work may help.
  bool prove(std::size_t number, const Goal& goal, double budget) {
    Part& part = parts_[number];
    if (!part.open) {
      if (part.scenario.empty()) part.scenario = forms_.part_of(search_->worst().point, number);
      part.open =
          std::make_unique<OpenProof>(with_cost_within(search_->worst().cost, forms_.form(number), part.scenario),
                                      *search_, search_->gap() / static_cast<double>(parts_.size()), memory_->start);
    }
    auto& [form, memory, search, local_search, proof] = *part.open;
    if (search.worst().point.empty()) search.visit(part.scenario);
    memory.record = memory_->record_of_blocks;
    const bool can_go_on = proof.work(goal, budget);
    memory_->record_of_blocks = memory.record;
    part.scenario = search.worst().point;
    part.cost = search.worst().defeats() ? 0 : search.worst().cost - form.cost.linear.constant;
    part.guarantee = proof.guarantee() - form.cost.linear.constant;
    if (!proof.settles(goal)) return can_go_on;
    part.open.reset();
    return false;
  }

  Search* search_;
  Memory* memory_;
  std::vector<Block> blocks_;
  BlockForms forms_;
  std::vector<Part> parts_;
};

}  // namespace

std::unique_ptr<Prover> make_independent_blocks(Search& search, Memory& memory) {
  std::vector<Block> blocks = independent_blocks(search.at_x());
  if (!has_several_uncertain(blocks)) return nullptr;
  return std::make_unique<IndependentBlocks>(search, memory, std::move(blocks));
}

}  // namespace seawall
