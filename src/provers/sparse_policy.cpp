// An affine policy in which each y follows only the u near it. It starts with the pairs that share a row. It grows by
// pricing the others, and by the pairs that move together when one u is flipped, since one pair alone cannot move a
// network of equations.
//
// The proof needs only a policy that misses no row over the set's relaxation. A y that multiplies a u is constant in
// it.
#include <tuple>
#include <utility>

#include "form/budget_set.hpp"
#include "provers/affine_policy.hpp"
#include "provers/improving_policy.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

std::vector<int> responses_in(const Form& form, const Row& row) {
  std::vector<int> responses;
  for (const Term& term : row.body.linear.terms) {
    if (form.stage[term.column] == Stage::recourse) responses.push_back(term.column);
  }
  return responses;
}

class SparsePolicy final : public ImprovingPolicy {
 public:
  SparsePolicy(Form form, Point scenario, Solver& solver)
      : form_(std::move(form)), scenario_(std::move(scenario)), solver_(&solver), recourse_(form_, solver) {
    widen(short_row);
    build();
  }

  [[nodiscard]] double effort() const override { return policy_ ? policy_->effort() : effort_of_growth_; }

  // Solving and growing take turns, so that the effort of each is known beforehand.
  Step step(double least) override {
    if (!policy_) {
      grow();
      return {};
    }
    solved_ = policy_->solve(*solver_);
    if (!solved_ && solver_->only_reserve_is_left()) return {};
    policy_.reset();
    const double excess = solved_ ? solved_->priced_cost - least : infinity;
    const double last_excess = std::exchange(last_cost_, excess + least) - least;
    idle_rounds_ = excess < tuning::policy::idle * last_excess ? 0 : idle_rounds_ + 1;
    is_slow_ = !(excess < tuning::policy::slow * last_excess);
    const bool has_guarantee = solved_ && solved_->guarantee < infinity;
    if (idle_rounds_ <= tuning::policy::most_idle_rounds - (has_guarantee ? 1 : 0))
      effort_of_growth_ = 1e-4 + 2 * static_cast<double>(form_.u.size()) * recourse_.usual_effort();
    return solved_ ? Step{.guarantee = solved_->guarantee, .suspect = solved_->suspect} : Step{};
  }

 private:
  void add(int column, int cause) { pairs_ += pattern_[column].insert(cause).second ? 1 : 0; }

  void grow() {
    effort_of_growth_ = infinity;
    const std::size_t before = pairs_;
    if (solved_) add_priced(*solved_);
    if (pairs_ == before || is_slow_ || !form_.x.empty()) add_flips(next_centre());
    if (pairs_ == before || (!solved_ && flips_ > 1)) widen(infinity);
    if (pairs_ > before) build();
  }

  // The nominal scenario, then the given one, and then wherever the last policy cost most.
  Point next_centre() {
    Point point = scenario_;
    if (flips_ >= 2 && solved_) {
      for (const auto* columns : {&form_.x, &form_.u}) {
        for (const int column : *columns) point[column] = solved_->suspect[column];
      }
    } else if (flips_ % 2 == 0) {
      const std::vector<std::optional<double>> nominal = nominal_values(form_);
      for (const int column : form_.u) point[column] = nominal[column].value_or(point[column]);
    }
    ++flips_;
    return point;
  }

  void build() {
    if (pairs_ > tuning::policy::most_pairs) return;
    if (form_.x.empty() && pairs_ > tuning::policy::few_pairs && 3 * pairs_ > form_.u.size() * form_.y.size()) return;
    policy_.emplace(form_, pattern_, form_.cost.at(scenario_));
    solver_->charge(3e-7 * static_cast<double>(policy_->program().size()));
  }

  // In each row with at most so many y, each y follows every u that the row sees.
  void widen(double longest) {
    const Pattern old = pattern_;
    for (const Row& row : form_.recourse) {
      std::set<int> seen;
      const std::vector<int> responses = responses_in(form_, row);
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

  void add_flips(Point point) {
    for (const int cause : form_.u) {
      resolve(form_, point);
      // Solved again each time, so that what moves is not what the last flip left behind among equal responses.
      const Point before = recourse_.estimate(point).point;
      Point flipped = point;
      flipped[cause] = far_bound(form_.box[cause], point[cause]);
      resolve(form_, flipped);
      const Point after = recourse_.estimate(flipped).point;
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

  Form form_;
  Point scenario_;
  Solver* solver_;
  Recourse recourse_;
  Pattern pattern_;
  std::size_t pairs_ = 0;
  /// The next LP, or else the solution of the last.
  std::optional<AffinePolicy> policy_;
  std::optional<SolvedPolicy> solved_;
  double effort_of_growth_ = infinity;
  double last_cost_ = infinity;
  /// Whether pricing alone has gained too little.
  bool is_slow_ = false;
  int idle_rounds_ = 0;
  int flips_ = 0;
};

}  // namespace

std::unique_ptr<ImprovingPolicy> start_sparse_policy(Form form, const Point& scenario, Solver& solver) {
  return std::make_unique<SparsePolicy>(std::move(form), scenario, solver);
}

std::unique_ptr<Prover> make_sparse_policy(Search& search, Memory& /*memory*/) {
  return prove_by(start_sparse_policy, search);
}

}  // namespace seawall
