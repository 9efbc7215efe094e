// With integers the best affine rule is a large MIP. The tree is a far smaller one, so this takes the integers from the
// tree's solution, and finds the best rule for those by an LP. That rule's binding paths in turn correct the tree.
#include "multistage/past_rules.hpp"

namespace seawall {
namespace {

class RuleForProposal final : public Worker {
 public:
  RuleForProposal(Multistage& space, std::vector<int> integers)
      : space_(&space), rules_(space), integers_(std::move(integers)), patterns_(rules_.patterns()) {}

  [[nodiscard]] double needs() const override {
    const std::size_t next = level_ + (has_new_proposal() ? 0 : 1);
    return next < patterns_.size() && !space_->proposal.empty() ? rules_.effort_of(patterns_[next]) : infinity;
  }

  // While the tree has no new integers, the best ones so far get a rule with a longer memory.
  void work(double /*budget*/) override {
    const bool is_new = has_new_proposal();
    if (!is_new) ++level_;
    const Point values = is_new || best_.empty() ? proposed() : best_;
    tried_.insert(values);
    Form held = space_->stages.form;
    for (std::size_t k = 0; k < values.size(); ++k) held.box[integers_[k]] = {.lower = values[k], .upper = values[k]};
    const double before = space_->board.upper();
    rules_.solve_lp(rules_.program(held, patterns_[level_]));
    if (space_->board.upper() < before) best_ = values;
  }

 private:
  [[nodiscard]] Point proposed() const {
    Point values;
    for (const int column : integers_) values.push_back(space_->proposal[column]);
    return values;
  }
  [[nodiscard]] bool has_new_proposal() const { return !space_->proposal.empty() && !tried_.contains(proposed()); }

  Multistage* space_;
  PastRules rules_;
  std::vector<int> integers_;
  std::vector<Pattern> patterns_;
  std::size_t level_ = 0;
  std::set<Point> tried_;
  Point best_;
};

}  // namespace

std::unique_ptr<Worker> make_rule_for_proposal(Multistage& space) {
  const Form& form = space.stages.form;
  std::vector<int> integers = form.integers(form.x);
  std::ranges::copy(form.integers(form.y), std::back_inserter(integers));
  if (integers.empty() || !form.balls.empty()) return nullptr;
  return std::make_unique<RuleForProposal>(space, std::move(integers));
}

}  // namespace seawall
