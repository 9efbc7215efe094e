#include "mip/interior_point.hpp"

#include <numeric>
#include <utility>

#include "mip/effort.hpp"
#include "mip/ldl.hpp"
#include "mip/turn.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

namespace limits = tuning::interior_point;

class Progress {
 public:
  /// Takes the error of the next step. Returns how many steps ago it last fell markedly.
  int idle_steps(double error) {
    if (error >= limits::idle * least_) return ++idle_;
    least_ = error;
    return idle_ = 0;
  }

 private:
  double least_ = infinity;
  int idle_ = 0;
};

// The unknowns are the LP's columns, and then the duals of its rows. Each bound and each inequality has a slack and a
// dual, which are eliminated from Newton's system.
class InteriorPoint {
 public:
  InteriorPoint(const Program& lp, Solver& solver)
      : lp_(&lp), solver_(&solver), columns_(static_cast<int>(lp.columns.size())), costs_(lp.columns.size()) {
    for (const Term& term : lp.objective.terms) costs_[term.column] += term.coefficient;
    for (const double cost : costs_) cost_unit_ = std::max(cost_unit_, std::abs(cost) / limits::largest_cost);
    for (double& cost : costs_) cost /= cost_unit_;
    for (int place = 0; const Domain& domain : lp.columns) {
      // A huge bound would spoil the start. The point is held to it all the same.
      if (domain.lower >= -tolerance::huge) sides_.push_back({.place = place, .sign = 1, .end = domain.lower});
      if (domain.upper <= tolerance::huge) sides_.push_back({.place = place, .sign = -1, .end = domain.upper});
      ++place;
    }
    for (int place = columns_; const Relation& row : lp.rows) {
      if (!row.equation) sides_.push_back({.place = place, .sign = 1, .end = 0});
      for (const Term& term : row.body.terms)
        matrix_.push_back({.row = place, .column = term.column, .value = -term.coefficient});
      ++place;
    }
    Point signs(columns_, 1);
    signs.resize(columns_ + lp.rows.size(), -1);
    now_.unknowns.resize(signs.size());
    system_.emplace(with_diagonal(signs), signs, solver);
  }

  [[nodiscard]] double effort_of_step() const {
    const Ldl& system = system_.value();
    return 4e-10 * system.work() + 3e-8 * system.entries() + 1.5e-7 * static_cast<double>(sides_.size());
  }

  // Not solved unless it has come near the optimum.
  Solution solve() {
    if (sides_.empty()) return {};
    start();
    Solution best;
    double best_gap = limits::widest_gap;
    Progress of_error;
    Progress of_miss;
    for (int step = 0; step < limits::most_steps && !solver_->only_reserve_is_left(); ++step) {
      solver_->stop_if_due();
      const auto [miss, dual_miss, gap] = find_residuals();
      const double error = std::max({miss, dual_miss, gap});
      if (Solution found = error < best_gap ? checked_point() : Solution{}; found.solved())
        std::tie(best, best_gap) = std::pair(std::move(found), error);
      const bool is_stuck =
          of_error.idle_steps(error) > (best.solved() ? limits::patience_with_point : limits::patience);
      const bool seems_infeasible = of_miss.idle_steps(miss) > limits::patience_with_miss && miss > limits::widest_gap;
      if (best_gap <= tolerance::solver || is_stuck || seems_infeasible || !(error < infinity)) break;
      take_step();
    }
    return best;
  }

 private:
  /// `sign * (value - end) >= 0`, for the value of a column or the body of a row.
  struct Side {
    int place;
    double sign;
    double end;
  };

  struct Iterate {
    Point unknowns;
    Point slacks{};
    Point duals{};
  };

  struct Errors {
    double miss;
    double dual_miss;
    double gap;
  };

  [[nodiscard]] std::vector<Ldl::Entry> with_diagonal(const Point& diagonal) const {
    std::vector<Ldl::Entry> entries = matrix_;
    for (int place = 0; const double value : diagonal) {
      entries.push_back({.row = place, .column = place, .value = value});
      ++place;
    }
    return entries;
  }

  // A proximal term on each unknown gives free columns and equations a pivot. It grows while rounding spoils those.
  void factor() {
    for (weight_ = std::max(weight_ / limits::fall_of_weight, limits::proximal_weight);;
         weight_ *= limits::rise_of_weight) {
      Point diagonal(columns_, weight_);
      diagonal.resize(now_.unknowns.size(), -weight_);
      for (std::size_t k = 0; k < sides_.size(); ++k) {
        const int place = sides_[k].place;
        diagonal[place] += place < columns_ ? now_.duals[k] / now_.slacks[k] : -now_.slacks[k] / now_.duals[k];
      }
      solver_->charge(effort_of_step());
      if (system_.value().factor(with_diagonal(diagonal)) || weight_ > 1) return;
    }
  }

  // Mehrotra's: the least slacks and the least duals that meet their equations, which are then moved well inside.
  void start() {
    now_.slacks = now_.duals = Point(sides_.size(), 1);
    factor();
    now_.slacks = now_.duals = Point(sides_.size());
    find_residuals();
    now_.slacks = now_.duals = Point(sides_.size(), 1);
    const Point none(sides_.size());
    std::fill_n(residuals_.begin(), columns_, 0);
    Iterate primal = direction(none);
    residuals_ = costs_;
    residuals_.resize(now_.unknowns.size());
    misses_ = none;
    Iterate dual = direction(none);
    std::copy_n(primal.unknowns.begin(), columns_, dual.unknowns.begin());
    now_ = {.unknowns = std::move(dual.unknowns), .slacks = std::move(primal.slacks), .duals = std::move(dual.duals)};
    for (Point* values : {&now_.slacks, &now_.duals}) {
      const double rise = std::max(0.0, -1.5 * std::ranges::min(*values)) + limits::least_start;
      for (double& value : *values) value += rise;
    }
    const double products = complementarity();
    const double of_slacks = products / 2 / std::accumulate(now_.duals.begin(), now_.duals.end(), 0.0);
    const double of_duals = products / 2 / std::accumulate(now_.slacks.begin(), now_.slacks.end(), 0.0);
    for (std::size_t k = 0; k < sides_.size(); ++k) {
      now_.slacks[k] += of_slacks;
      now_.duals[k] += of_duals;
      if (sides_[k].place >= columns_) now_.unknowns[sides_[k].place] = now_.duals[k];
    }
  }

  Errors find_residuals() {
    residuals_.assign(costs_.begin(), costs_.end());
    for (const Relation& row : lp_->rows) residuals_.push_back(row.body.constant);
    for (const auto& [row, column, value] : matrix_) {
      residuals_[row] -= value * now_.unknowns[column];
      residuals_[column] += value * now_.unknowns[row];
    }
    Errors errors{};
    misses_.clear();
    for (std::size_t k = 0; k < sides_.size(); ++k) {
      const auto [place, sign, end] = sides_[k];
      if (place < columns_) residuals_[place] -= sign * now_.duals[k];
      if (place >= columns_) residuals_[place] -= now_.slacks[k];
      misses_.push_back(place < columns_ ? sign * (now_.unknowns[place] - end) - now_.slacks[k] : residuals_[place]);
      errors.miss = std::max(errors.miss, std::abs(misses_.back()));
    }
    for (int place = 0; const double residual : residuals_) {
      double& largest = place < columns_ ? errors.dual_miss : errors.miss;
      largest = std::max(largest, std::abs(residual) / (place < columns_ ? 1 + std::abs(costs_[place]) : 1));
      ++place;
    }
    errors.gap = cost_unit_ * complementarity() / std::max(1.0, std::abs(lp_->objective.at(now_.unknowns)));
    return errors;
  }

  // Newton's step, which changes each product of a slack and its dual by so much.
  [[nodiscard]] Iterate direction(const Point& changes) const {
    Point side = residuals_;
    for (int column = 0; column < columns_; ++column) side[column] = -side[column];
    for (std::size_t k = 0; k < sides_.size(); ++k) {
      const auto [place, sign, end] = sides_[k];
      side[place] += place < columns_ ? sign * (changes[k] - now_.duals[k] * misses_[k]) / now_.slacks[k]
                                      : -changes[k] / now_.duals[k];
    }
    Iterate step{.unknowns = system_.value().solve(side, tolerance::margin),
                 .slacks = Point(sides_.size()),
                 .duals = Point(sides_.size())};
    for (std::size_t k = 0; k < sides_.size(); ++k) {
      const auto [place, sign, end] = sides_[k];
      if (place < columns_) {
        step.slacks[k] = sign * step.unknowns[place] + misses_[k];
        step.duals[k] = (changes[k] - now_.duals[k] * step.slacks[k]) / now_.slacks[k];
      } else {
        step.duals[k] = step.unknowns[place];
        step.slacks[k] = (changes[k] - now_.slacks[k] * step.duals[k]) / now_.duals[k];
      }
    }
    return step;
  }

  struct Lengths {
    double primal;
    double dual;
  };

  [[nodiscard]] Lengths longest(const Iterate& step, double share = 1) const {
    double primal = share;
    double dual = share;
    for (std::size_t k = 0; k < sides_.size(); ++k) {
      primal = std::max(primal, -step.slacks[k] / now_.slacks[k]);
      dual = std::max(dual, -step.duals[k] / now_.duals[k]);
    }
    return {.primal = share / primal, .dual = share / dual};
  }

  [[nodiscard]] double product(std::size_t k, const Iterate& step, Lengths lengths) const {
    return (now_.slacks[k] + lengths.primal * step.slacks[k]) * (now_.duals[k] + lengths.dual * step.duals[k]);
  }

  [[nodiscard]] double complementarity(const Iterate& step, Lengths lengths) const {
    double sum = 0;
    for (std::size_t k = 0; k < sides_.size(); ++k) sum += product(k, step, lengths);
    return sum;
  }

  [[nodiscard]] double complementarity() const {
    return std::inner_product(now_.slacks.begin(), now_.slacks.end(), now_.duals.begin(), 0.0);
  }

  void advance(const Iterate& step, Lengths lengths) {
    for (int place = 0; const double change : step.unknowns) {
      now_.unknowns[place] += (place < columns_ ? lengths.primal : lengths.dual) * change;
      ++place;
    }
    for (std::size_t k = 0; k < sides_.size(); ++k) {
      now_.slacks[k] += lengths.primal * step.slacks[k];
      now_.duals[k] += lengths.dual * step.duals[k];
    }
  }

  // It aims at a longer step, and brings the products that stray there back near the target. False if that fails.
  bool correct(Iterate& step, Point& changes, double target) const {
    const Lengths lengths = longest(step);
    if (std::min(lengths.primal, lengths.dual) > limits::share_of_step) return false;
    const auto longer = [](double length) { return std::min(1.0, limits::stretch * length + limits::reach); };
    const Lengths aim{.primal = longer(lengths.primal), .dual = longer(lengths.dual)};
    for (std::size_t k = 0; k < sides_.size(); ++k) {
      const double reached = product(k, step, aim);
      const double wanted = std::clamp(reached, target / limits::spread, target * limits::spread);
      changes[k] += std::max(-limits::spread * target, wanted - reached);
    }
    Iterate corrected = direction(changes);
    const Lengths found = longest(corrected);
    if (found.primal + found.dual <= lengths.primal + lengths.dual) return false;
    step = std::move(corrected);
    return true;
  }

  void take_step() {
    factor();
    Point changes(sides_.size());
    for (std::size_t k = 0; k < sides_.size(); ++k) changes[k] = -now_.slacks[k] * now_.duals[k];
    Iterate step = direction(changes);
    const double total = complementarity();
    const double target =
        std::pow(complementarity(step, longest(step)) / total, 3) * total / static_cast<double>(sides_.size());
    for (std::size_t k = 0; k < sides_.size(); ++k) changes[k] += target - step.slacks[k] * step.duals[k];
    step = direction(changes);
    for (int count = 0; count < limits::most_correctors && correct(step, changes, target); ++count) continue;
    advance(step, longest(step, limits::share_of_step));
  }

  [[nodiscard]] Solution checked_point() const {
    const auto middle = now_.unknowns.begin() + columns_;
    Point values(now_.unknowns.begin(), middle);
    for (std::size_t k = 0; k < values.size(); ++k)
      values[k] = std::clamp(values[k], lp_->columns[k].lower, lp_->columns[k].upper);
    const auto holds = [&](const Relation& row) { return row.violation(values) <= tolerance::solver; };
    if (!std::ranges::all_of(lp_->rows, holds)) return {};
    const double objective = lp_->objective.at(values);
    Point duals(middle, now_.unknowns.end());
    for (double& dual : duals) dual *= cost_unit_;
    return {.outcome = Outcome::solved, .objective = objective, .values = std::move(values), .duals = std::move(duals)};
  }

  const Program* lp_;
  Solver* solver_;
  int columns_;
  Point costs_;
  double cost_unit_ = 1;
  std::vector<Side> sides_;
  /// The rows' coefficients, negated.
  std::vector<Ldl::Entry> matrix_;
  std::optional<Ldl> system_;
  double weight_ = 0;
  Iterate now_;
  /// Of each column's reduced cost and of each row, and by how much each side differs from its slack.
  Point residuals_;
  Point misses_;
};

}  // namespace

Solution near_optimum(const Program& lp, Solver& solver) {
  if (std::cmp_greater(lp.size(), solver.parameters.least_interior_size)) {
    if (const Turn turn{solver, "interior_point"}) {
      InteriorPoint method(lp, solver);
      const double of_back_end = effort_of_interior(static_cast<double>(lp.size()));
      Solution found = method.effort_of_step() <= limits::costliest_step * of_back_end ? method.solve() : Solution{};
      if (found.solved()) return found;
    }
  }
  return solver.solve_within(infinity, lp, {.interior = true});
}

}  // namespace seawall
