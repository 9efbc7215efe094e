// Where both the recourse and the set fall into blocks, the worst case is the sum of theirs. Each has its own proof. If
// they share a budget, each has one for every amount of it, and dynamic programming divides the budget.
//
// The sum needs that no product in the cost, and no row of the recourse or the set but that budget, holds columns of
// two blocks. A shared budget needs a nominal scenario, and a worst case in which each block uses one of its amounts:
// the budget holds only integers, or the worst case is at a vertex and the vertices are 0-1.
#include <utility>

#include "form/allocations.hpp"
#include "form/budget_set.hpp"
#include "mip/turn.hpp"
#include "provers/proof.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

// A block's tolerances follow its own cost. Where the blocks cancel, a constant keeps that as small as the whole cost.
Form with_cost_within(double whole_cost, Form block, const Point& point) {
  const double own = block.cost.at(point);
  const double size = std::max(1.0, std::abs(whole_cost));
  block.cost.linear.constant = std::clamp(own, -size, size) - own;
  return block;
}

class IndependentBlocks final : public Prover {
 public:
  IndependentBlocks(Search& search, Memory& memory, Decomposition split, const std::vector<Point>& amounts,
                    Allocations allocations)
      : search_(&search),
        memory_(&memory),
        split_(std::move(split)),
        forms_(search.at_x(), split_.blocks),
        allocations_(std::move(allocations)) {
    for (std::size_t block = 0; block < amounts.size(); ++block) {
      for (const double amount : amounts[block]) parts_.push_back({.block = block, .amount = amount});
    }
  }

  Finding work(const Goal& goal, double budget) override {
    const Solver& solver = search_->solver();
    const double end = solver.effort() + budget;
    bool more = false;
    // Even a part that refutes the decision leaves the others their turn: one scenario then holds all that they find.
    const Goal own{.accuracy = tuning::proof::aim * goal.accuracy / static_cast<double>(split_.blocks.size())};
    for (std::size_t left = parts_.size(); Part& part : parts_) {
      const double share = std::max(0.0, end - solver.effort()) / static_cast<double>(left--);
      if (part.guarantee - part.cost > own.accuracy) more = prove(part, own, share) || more;
    }
    Point joined = search_->worst().point;
    for (const Part* part : costliest(&Part::cost)) forms_.put_scenario(part->scenario, part->block, joined);
    search_->visit(joined);
    double guarantee = search_->at_x().cost.linear.constant;
    for (const Part* part : costliest(&Part::guarantee)) guarantee += part->guarantee;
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

  /// A block with an amount of the budget.
  struct Part {
    std::size_t block;
    double amount;
    /// The worst so far, with its cost.
    Point scenario{};
    double cost = 0;
    double guarantee = infinity;
    /// A proof holds LPs, so it is let go once it has ended.
    std::unique_ptr<OpenProof> open{};
  };

  // One for each block.
  [[nodiscard]] std::vector<const Part*> costliest(double Part::* value) const {
    std::vector<Point> values(split_.blocks.size());
    for (const Part& part : parts_) values[part.block].push_back(part.*value);
    std::vector<const Part*> chosen;
    for (std::size_t first = 0; const std::size_t option : allocations_.costliest(values)) {
      chosen.push_back(&parts_[first + option]);
      first += values[chosen.back()->block].size();
    }
    return chosen;
  }

  void begin(Part& part) const {
    const Point start = part.scenario.empty() ? forms_.part_of(search_->worst().point, part.block) : part.scenario;
    Form form = with_cost_within(search_->worst().cost, forms_.form(part.block), start);
    const Linear room = part.amount - forms_.part_of(split_.uses[part.block]);
    if (range(room, form.box).lower < -tolerance::rounding) form.set.push_back({.body = room});
    part.open = std::make_unique<OpenProof>(std::move(form), *search_,
                                            search_->gap() / static_cast<double>(split_.blocks.size()), memory_->start);
    Search& search = part.open->search;
    if (room.at(start) >= -tolerance::rounding) search.visit(start);
    if (std::abs(room.at(start)) > tolerance::rounding) search.climb(harm(search.at_x()));
  }

  // Returns whether more work may help.
  bool prove(Part& part, const Goal& goal, double budget) {
    if (!part.open) begin(part);
    auto& [form, memory, search, local_search, proof] = *part.open;
    memory.record = memory_->record_of_blocks;
    const bool can_go_on = proof.work(goal, budget);
    memory_->record_of_blocks = memory.record;
    part.scenario = search.worst().point;
    part.cost = search.worst().cost - form.cost.linear.constant;
    part.guarantee = proof.guarantee() - form.cost.linear.constant;
    if (!proof.settles(goal)) return can_go_on;
    part.open.reset();
    return false;
  }

  Search* search_;
  Memory* memory_;
  Decomposition split_;
  BlockForms forms_;
  Allocations allocations_;
  /// In the order of their blocks.
  std::vector<Part> parts_;
};

// What a worst case may leave to one u beyond whole deviations. Empty unless that is known.
std::optional<double> remainder_of(const Form& at_x, const Decomposition& split) {
  const std::vector<std::optional<double>> nominal = nominal_values(at_x);
  if (!std::ranges::all_of(at_x.u, [&](int column) { return nominal[column].has_value(); })) return std::nullopt;
  const Bilinear& row = at_x.set[split.row].body;
  if (!row.holds([&](int column) { return !at_x.box[column].integer; })) return 0;
  const std::optional<ZeroOneVertices> known = zero_one_vertices(at_x);
  if (!known || !has_worst_case_at_vertex(at_x)) return std::nullopt;
  const auto [column, coefficient] = row.linear.terms.front();
  double remainder = 0;
  for (const FractionalBudget& budget : known->fractional) {
    if (budget.row != split.row) return std::nullopt;
    remainder = budget.fraction * std::abs(coefficient) * range(at_x.box[column]).width();
  }
  return remainder;
}

// All that whole deviations in the block can use, with and without the remainder. Empty if they are too many.
Point amounts_of(const Form& at_x, const Linear& use, double remainder, double most) {
  Point amounts{0};
  const auto add_to_each = [&](double step) {
    for (const double amount : Point(amounts)) {
      if (amount + step <= most + tolerance::solver) place_among(amounts, amount + step);
    }
  };
  for (const auto& [column, coefficient] : use.terms) {
    const Domain& domain = at_x.box[column];
    const double step = std::abs(coefficient) * (domain.integer ? 1 : range(domain).width());
    const double steps = domain.integer ? std::min(range(domain).width(), std::ceil(most / step)) : 1;
    for (int count = 0; count < steps; ++count) {
      add_to_each(step);
      if (amounts.size() > tuning::blocks::most_totals) return {};
    }
  }
  add_to_each(remainder);
  return amounts;
}

double most_used(const Form& at_x, const Block& block, const Linear& use, Solver& solver) {
  if (block.set.empty()) return range(use, at_x.box).upper;
  Program program;
  Binding binding(at_x.box.size());
  for (const int column : block.u) binding[column] = program.add_variable(range(at_x.box[column]));
  for (const int row : block.set) program.require(compose(at_x.set[row].body.linear, binding) >= 0);
  program.maximize(compose(use, binding));
  return tolerance::margin - solver.optimum(program).bound;
}

std::unique_ptr<Prover> with_shared_budget(Search& search, Memory& memory) {
  const Form& at_x = search.at_x();
  std::optional<Decomposition> split = Decomposition::with_shared_budget(at_x);
  const std::optional<double> remainder = split ? remainder_of(at_x, *split) : std::nullopt;
  if (!split || !remainder) return nullptr;
  std::vector<Point> amounts;
  for (std::size_t block = 0; const Linear& use : split->uses) {
    const double most = std::min(split->budget, most_used(at_x, split->blocks[block++], use, search.solver()));
    if (amounts.emplace_back(amounts_of(at_x, use, *remainder, most)).empty()) return nullptr;
  }
  std::optional<Allocations> allocations = Allocations::of(amounts, split->budget);
  if (!allocations || !count_use(search.solver(), "shared_budget")) return nullptr;
  return std::make_unique<IndependentBlocks>(search, memory, std::move(*split), amounts, std::move(*allocations));
}

}  // namespace

std::unique_ptr<Prover> make_independent_blocks(Search& search, Memory& memory) {
  std::vector<Block> blocks = independent_blocks(search.at_x());
  if (!has_several_uncertain(blocks)) return with_shared_budget(search, memory);
  const std::vector<Point> amounts(blocks.size(), {0});
  return std::make_unique<IndependentBlocks>(search, memory, Decomposition(std::move(blocks)), amounts,
                                             Allocations::of(amounts, 0).value());
}

}  // namespace seawall
