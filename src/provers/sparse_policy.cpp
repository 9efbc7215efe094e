// An affine policy in which each y follows only the u near it. It starts with the pairs that share a row, and grows by
// pricing the others. Where equations need more than that, it takes the pairs that move together when one u is flipped.
//
// The proof needs only a policy that misses no row over the set's relaxation. A y that multiplies a u is constant in
// it.
#include <tuple>
#include <utility>

#include "form/budget_set.hpp"
#include "form/classify.hpp"
#include "form/presolve.hpp"
#include "provers/affine_policy.hpp"
#include "provers/prover.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

class SparsePolicy final : public Prover {
 public:
  explicit SparsePolicy(Search& search)
      : search_(&search), form_(linear_recourse(search.at_x(), search.worst().point)) {}

  Finding work(const Goal& goal, double budget) override {
    if (!std::exchange(begun_, true)) {
      widen(short_row);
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
    const bool is_stuck = excess > tuning::policy::stuck * last_excess_;
    idle_rounds_ = excess < tuning::policy::idle * std::exchange(last_excess_, excess) ? 0 : idle_rounds_ + 1;
    if (idle_rounds_ > tuning::policy::most_idle_rounds - (guarantee < infinity ? 1 : 0))
      return {.guarantee = guarantee, .needs = infinity};
    const std::size_t before = pairs_;
    if (solved) {
      search_->climb_from(solved->suspect);
      add_priced(*solved);
    }
    // One pair alone cannot move a network of equations.
    if ((pairs_ == before || is_stuck) && !std::exchange(flipped_, true)) {
      add_flips();
      idle_rounds_ = 0;
    }
    if (pairs_ == before) widen(infinity);
    return {.guarantee = guarantee, .needs = pairs_ > before ? rebuild() : infinity};
  }

 private:
  void add(int column, int cause) { pairs_ += pattern_[column].insert(cause).second ? 1 : 0; }

  double rebuild() {
    if (pairs_ > tuning::policy::most_pairs) return infinity;
    if (pairs_ > tuning::policy::few_pairs && 3 * pairs_ > form_.u.size() * form_.y.size()) return infinity;
    policy_.emplace(form_, pattern_, search_->worst().cost);
    search_->solver().charge(3e-7 * static_cast<double>(policy_->program().size()));
    return policy_->effort();
  }

  // In each row with at most so many y, each y follows every u that the row sees.
  void widen(double longest) {
    const Pattern old = pattern_;
    for (const Row& row : form_.recourse) {
      std::set<int> seen;
      const std::vector<int> responses = responses_in(row);
      if (static_cast<double>(responses.size()) > longest) continue;
      row.body.differentiate([&](int column, const Linear&) {
        if (form_.stage[column] == Stage::uncertain) seen.insert(column);
        if (const auto causes = old.find(column); causes != old.end())
          seen.insert(causes->second.begin(), causes->second.end());
      });
      for (const int column : responses) {
        for (const int cause : seen) add(column, cause);
      }
    }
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
        if (std::abs(after[column] - before[column]) > tolerance::margin) add(column, cause);
      }
    }
  }

  // A pair is wanted if its reduced cost is more than the multiplier of the y's own bound can make up for.
  void add_priced(const SolvedPolicy& solved) {
    std::vector<std::tuple<double, int, int>> ranked;
    for (const auto& [column, own] : reduced_costs(form_, solved)) {
      for (const auto& [cause, moment] : own.moments) {
        const double share = moment / range(form_.box[cause]).width();
        const double gain = std::max(std::min(own.weight, 0.0) - share, share - std::max(own.weight, 0.0));
        if (gain > tuning::policy::least_gain && !pattern_[column].contains(cause))
          ranked.emplace_back(-gain, column, cause);
      }
    }
    std::ranges::sort(ranked);
    ranked.resize(std::min(ranked.size(), std::max(tuning::policy::least_new_pairs, pairs_ / 2)));
    for (const auto& [gain, column, cause] : ranked) add(column, cause);
  }

  [[nodiscard]] std::vector<int> responses_in(const Row& row) const {
    std::vector<int> responses;
    for (const Term& term : row.body.linear.terms) {
      if (form_.stage[term.column] == Stage::recourse) responses.push_back(term.column);
    }
    return responses;
  }

  Search* search_;
  Form form_;
  Pattern pattern_;
  std::size_t pairs_ = 0;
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
