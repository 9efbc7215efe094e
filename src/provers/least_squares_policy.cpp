// An affine policy for long horizons and large networks, by constraint tightening. Its gains come from least squares,
// and not from an LP. Each row is tightened by the most that it can fall under them, and an LP of the size of one
// scenario finds the constant part. The LP's duals then weigh the next least squares. The LP may mix the gains of all
// rounds, since a row falls under a mix by no more than the mix of its falls.
//
// The proof needs rows and a cost without products, gains that keep every equation, and an LP that misses no row.
#include <utility>

#include "form/classify.hpp"
#include "mip/effort.hpp"
#include "provers/improving_policy.hpp"
#include "provers/least_squares_gains.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

// Those of the recourse, the bounds of y, and last the cost, negated.
std::vector<Row> rows_with_bounds(const Form& form) {
  std::vector<Row> rows = form.recourse;
  for (const int column : form.y) {
    const Domain& domain = form.box[column];
    if (std::isfinite(domain.lower)) rows.push_back({.body = Linear::of(column) - domain.lower});
    if (std::isfinite(domain.upper)) rows.push_back({.body = domain.upper - Linear::of(column)});
  }
  rows.push_back({.body = -1 * form.cost});
  return rows;
}

class LeastSquaresPolicy final : public ImprovingPolicy {
 public:
  LeastSquaresPolicy(Form form, const Point& scenario, Solver& solver)
      : form_(std::move(form)),
        rows_(rows_with_bounds(form_)),
        solver_(&solver),
        gains_(form_, rows_, solver),
        cost_size_(std::max(1.0, std::abs(form_.cost.at(scenario)))),
        binding_(form_.box.size()) {
    for (const int column : form_.x) binding_[column] = lp_.add_variable(form_.box[column]);
    for (const int column : form_.u) binding_[column] = form_.box[column].lower;
    for (const int column : form_.y) binding_[column] = lp_.add_variable(free_domain);
    for (const Row& row : std::span(rows_).first(rows_.size() - 1)) {
      const Linear miss = row.equation ? 0 : lp_.add_variable(Domain{});
      lp_.require({.body = compose(row.body.linear, binding_) + miss, .equation = row.equation});
      misses_ += miss;
    }
    for (const Row& row : form_.first_stage) {
      if (form_.holds(row.body, Stage::first_stage))
        lp_.require({.body = compose(row.body.linear, binding_), .equation = row.equation});
    }
    lp_.minimize(compose(form_.cost.linear, binding_) + tuning::least_squares::price_of_miss * cost_size_ * misses_);
    effort_ = gains_.effort() + effort_of_lp(static_cast<double>(lp_.size())).after(std::ssize(form_.y) / 2);
  }

  [[nodiscard]] double effort() const override { return effort_; }

  Step step(double least) override {
    const double start = solver_->effort();
    effort_ = infinity;
    if (prices_.empty() && !guess_prices()) return {};
    const bool is_cautious = rounds_ == 1 && has_missed_;
    const std::vector<Swing> swings = gains_.swings(around_median(is_cautious ? cautious_weights() : weights()));
    if (!add_to_mix(swings)) return {};
    const Solution best = solver_->solve_within(infinity, lp_, {.basis = &basis_});
    basis_ = best.basis;
    if (!best.solved()) return {};
    const double guarantee = checked_cost(best.values);
    const double cost = best.objective;
    has_missed_ = guarantee == infinity;
    if (!is_cautious) reweigh(swings, best);
    idle_rounds_ = cost - least < tuning::least_squares::idle * (last_cost_ - least) ? 0 : idle_rounds_ + 1;
    last_cost_ = cost;
    if (idle_rounds_ <= tuning::least_squares::most_idle_rounds) effort_ = solver_->effort() - start;
    if (has_missed_) return {};
    Step found{.guarantee = guarantee};
    if (!form_.x.empty()) found.suspect = decision(best.values);
    return found;
  }

 private:
  // The duals of the LP before any tightening, and a floor under them, since any row may come to bind.
  bool guess_prices() {
    const Solution plain = solver_->solve_within(infinity, lp_);
    if (!plain.solved()) return false;
    basis_ = plain.basis;
    double steepest = 0;
    for (const Term& term : form_.cost.linear.terms) steepest = std::max(steepest, std::abs(term.coefficient));
    const double floor = tuning::least_squares::first_share * cost_size_ / static_cast<double>(rows_.size());
    for (std::size_t k = 0; k + 1 < rows_.size(); ++k) {
      const double reach = reach_of(rows_[k], tuning::least_squares::usual_range);
      prices_.push_back(floor / reach + std::clamp(plain.duals[k], 0.0, steepest));
      norms_.push_back(tuning::least_squares::first_norm * reach);
    }
    return true;
  }

  // How far the y can move the row.
  [[nodiscard]] double reach_of(const Row& row, double widest) const {
    double reach = tolerance::margin;
    for (const auto& [column, coefficient] : row.body.linear.terms) {
      if (form_.stage[column] == Stage::recourse)
        reach += std::abs(coefficient) * std::min(range(form_.box[column]).width(), widest);
    }
    return reach;
  }

  // A price on a norm is a weight on its square, divided by the norm.
  [[nodiscard]] Point weights() const {
    Point all;
    for (std::size_t k = 0; k < prices_.size(); ++k) all.push_back(prices_[k] / norms_[k]);
    return all;
  }

  // They leave the work to the y that nothing limits, such as lost load, whatever that costs.
  [[nodiscard]] Point cautious_weights() const {
    const auto rows = std::span(rows_).first(prices_.size());
    std::array limits{std::vector<bool>(form_.box.size()), std::vector<bool>(form_.box.size())};
    for (const Row& row : rows) {
      for (const Term& term : row.body.linear.terms) {
        if (!row.equation) limits.at(term.coefficient > 0 ? 0 : 1)[term.column] = true;
      }
    }
    const auto has_room = [&](const Term& term) {
      return form_.stage[term.column] == Stage::recourse && !(limits[0][term.column] && limits[1][term.column]);
    };
    Point all;
    for (const Row& row : rows) {
      const bool is_easy = std::ranges::any_of(row.body.linear.terms, has_room);
      all.push_back(std::pow(reach_of(row, 1) * (is_easy ? tuning::least_squares::endless_range : 1), -2));
    }
    return all;
  }

  [[nodiscard]] Point around_median(Point weights) const {
    Point sorted;
    for (std::size_t k = 0; k < weights.size(); ++k) {
      if (!rows_[k].equation) sorted.push_back(weights[k]);
    }
    const auto median = sorted.begin() + std::ssize(sorted) / 2;
    std::ranges::nth_element(sorted, median);
    for (double& weight : weights) {
      weight = std::clamp(sorted.empty() ? 1 : weight / *median, tuning::least_squares::least_weight,
                          tuning::least_squares::most_weight);
    }
    return weights;
  }

  // False if the gains miss an equation.
  bool add_to_mix(const std::vector<Swing>& swings) {
    for (std::size_t k = 0; k < rows_.size(); ++k) {
      if (!(std::abs(swings[k].fall) <= (rows_[k].equation ? tolerance::solver : 1 / tolerance::solver))) return false;
    }
    const Linear share = lp_.add_variable(Domain{});
    for (std::size_t k = 0; k + 1 < rows_.size(); ++k) {
      if (!rows_[k].equation && swings[k].fall != 0) lp_.rows[k].body.add(share, -swings[k].fall);
    }
    lp_.objective.add(share, swings.back().fall);
    if (rounds_++ == 0) lp_.require({.body = -1, .equation = true});
    lp_.rows.back().body += share;
    return true;
  }

  // Infinite if a row is missed. Times a large fall or price, a value just below zero would count for much.
  [[nodiscard]] double checked_cost(Point values) const {
    for (std::size_t k = 0; k < values.size(); ++k) values[k] = std::max(values[k], lp_.columns[k].lower);
    for (const Term& miss : misses_.terms) values[miss.column] = 0;
    const auto holds = [&](const Relation& row) { return row.violation(values) <= 2 * tolerance::solver; };
    return std::ranges::all_of(lp_.rows, holds) ? lp_.objective.at(values) : infinity;
  }

  // Duals jump between zero and the price of a miss, so each price only takes a step towards its dual. That of a row
  // with little room to spare stays.
  void reweigh(const std::vector<Swing>& swings, const Solution& best) {
    for (std::size_t k = 0; k < prices_.size(); ++k) {
      const double norm = std::max(swings[k].norm, tolerance::rounding);
      const double room = lp_.rows[k].body.at(best.values);
      const double ease = best.duals[k] > tolerance::rounding ? 1 : std::clamp(room / norm, 0.0, 1.0);
      prices_[k] = std::clamp(best.duals[k], prices_[k] / std::pow(tuning::least_squares::price_fall, ease),
                              prices_[k] * tuning::least_squares::price_rise);
      norms_[k] = std::sqrt(norms_[k] * norm);
    }
  }

  [[nodiscard]] Point decision(const Point& values) const {
    Point point = values_of(binding_, values);
    round_into_box(form_, point);
    resolve(form_, point);
    return point;
  }

  Form form_;
  std::vector<Row> rows_;
  Solver* solver_;
  LeastSquaresGains gains_;
  double cost_size_;
  /// The response at the lower corner of the set's box. Its first rows are `rows_`, which it may miss at a price.
  /// Its last row makes the shares of the rounds sum to 1.
  Program lp_;
  Binding binding_;
  Linear misses_;
  Basis basis_;
  /// For each row, what tightening it costs, and the norm of its slopes. Both are smoothed over the rounds.
  Point prices_;
  Point norms_;
  double effort_ = infinity;
  double last_cost_ = infinity;
  bool has_missed_ = false;
  int rounds_ = 0;
  int idle_rounds_ = 0;
};

}  // namespace

std::unique_ptr<ImprovingPolicy> start_least_squares_policy(Form form, const Point& scenario, Solver& solver) {
  if (std::ranges::count(factors_of(form), true) > 0) return nullptr;
  return std::make_unique<LeastSquaresPolicy>(std::move(form), scenario, solver);
}

std::unique_ptr<Prover> make_least_squares_policy(Search& search, Memory& /*memory*/) {
  return prove_by(start_least_squares_policy, search);
}

}  // namespace seawall
