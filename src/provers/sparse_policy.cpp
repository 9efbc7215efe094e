// An affine policy in which each y follows only the u near it. It starts with the pairs that share a row, and grows by
// pricing the others. Where equations need more than that, it takes the pairs that move together when one u is flipped.
#include <utility>

#include "form/budget_set.hpp"
#include "form/presolve.hpp"
#include "provers/prover.hpp"
#include "provers/sparse_pattern.hpp"

namespace seawall {
namespace {

class SparsePolicy final : public Prover {
 public:
  explicit SparsePolicy(Search& search)
      : search_(&search), form_(linear_recourse(search.at_x(), search.worst().point)), pattern_(form_) {}

  Finding work(const Goal& goal, double budget) override {
    if (!std::exchange(begun_, true)) {
      pattern_.widen(SparsePattern::short_row);
      return {.needs = rebuild()};
    }
    if (!policy_) return {.needs = infinity};
    if (policy_->effort() > budget) return {.needs = policy_->effort()};
    const std::optional<SolvedPolicy> solved = policy_->solve(search_->solver());
    if (search_->solver().only_reserve_is_left() && !solved) return {.needs = policy_->effort()};
    const double guarantee = solved ? solved->guarantee : infinity;
    if (goal.is_met_by(guarantee, search_->worst())) return {.guarantee = guarantee, .needs = policy_->effort()};
    policy_.reset();
    // Where rounds gain little, what is missing is seldom a pair.
    const double excess = solved ? solved->priced_cost - search_->worst().cost : infinity;
    idle_rounds_ = excess < 0.7 * std::exchange(last_excess_, excess) ? 0 : idle_rounds_ + 1;
    if (idle_rounds_ > (guarantee < infinity ? 2 : 3)) return {.guarantee = guarantee, .needs = infinity};
    const std::size_t before = pattern_.pairs();
    if (solved) {
      search_->climb_from(solved->suspect);
      pattern_.add_priced(*solved);
    }
    if (pattern_.pairs() == before && !std::exchange(flipped_, true)) add_flips();
    if (pattern_.pairs() == before) pattern_.widen(infinity);
    return {.guarantee = guarantee, .needs = pattern_.pairs() > before ? rebuild() : infinity};
  }

 private:
  double rebuild() {
    // Past this many pairs the LP is slower than anything it could save.
    constexpr std::size_t most_pairs = 100'000;
    if (pattern_.pairs() > most_pairs) return infinity;
    // The dense policy costs little more then, and reaches further.
    if (pattern_.pairs() > 500 && 3 * pattern_.pairs() > form_.u.size() * form_.y.size()) return infinity;
    policy_.emplace(form_, pattern_.pattern(), search_->worst().cost);
    search_->solver().charge(3e-7 * static_cast<double>(policy_->program().size()));
    return policy_->effort();
  }

  void add_flips() {
    Point point = search_->worst().point;
    const std::vector<std::optional<double>> nominal = nominal_values(form_);
    for (const int column : form_.u) point[column] = nominal[column].value_or(point[column]);
    for (const int cause : form_.u) {
      resolve(form_, point);
      // Solved again each time, so that what moves is not what the last flip left behind among equal responses.
      const Point before = search_->recourse().estimate(point).point;
      Point flipped = point;
      flipped[cause] = far_bound(form_.box[cause], point[cause]);
      resolve(form_, flipped);
      const Point after = search_->recourse().estimate(flipped).point;
      for (const int column : form_.y) {
        if (std::abs(after[column] - before[column]) > tolerance::margin) pattern_.add(column, cause);
      }
    }
  }

  Search* search_;
  Form form_;
  SparsePattern pattern_;
  double last_excess_ = infinity;
  int idle_rounds_ = 0;
  bool begun_ = false;
  bool flipped_ = false;
  std::optional<AffinePolicy> policy_;
};

}  // namespace

std::unique_ptr<Prover> make_sparse_policy(Search& search, Memory& /*memory*/) {
  return std::make_unique<SparsePolicy>(search);
}

}  // namespace seawall
