#include "mip/barrier.hpp"

#include "mip/ldl.hpp"
#include "mip/lorentz.hpp"

namespace seawall {
namespace {

// Each row has a slack, which equals its body, and a dual. The equations come first, and their slacks stay 0.
class Barrier {
 public:
  Barrier(const Program& program, const std::vector<ConicRow>& cones, Solver& solver)
      : solver_(&solver), binding_(program.columns.size()), conic_rows_(cones.size()) {
    for (std::size_t k = 0; k < binding_.size(); ++k) {
      const auto [lower, upper, integer] = program.columns[k];
      binding_[k] = lower == upper ? Linear(lower) : Linear::of(columns_++);
    }
    costs_.resize(columns_);
    for (const Term& term : compose(program.objective, binding_).terms) costs_[term.column] = term.coefficient;
    for (const bool equations : {true, false}) {
      for (const Relation& row : program.rows) {
        if (row.equation == equations) add_row(compose(row.body, binding_), equations);
      }
    }
    for (std::size_t k = 0; k < binding_.size(); ++k) {
      if (std::isfinite(program.columns[k].lower)) add_row(binding_[k] - program.columns[k].lower, false);
      if (std::isfinite(program.columns[k].upper)) add_row(program.columns[k].upper - binding_[k], false);
    }
    for (const ConicRow& cone : cones) {
      blocks_.push_back({.start = rows_.size(), .size = cone.size()});
      for (const Linear& entry : cone) rows_.push_back(compose(entry, binding_));
    }
    rotation_ = Point(rows_.size());
    for (const Block& block : blocks_) rotation_[block.start] = 1;
  }

  std::optional<NearOptimum> solve() {
    if (is_infeasible_ || blocks_.empty()) return std::nullopt;
    std::vector<double> signs(columns_, 1);
    signs.resize(columns_ + rows_.size(), -1);
    for (const Block& block : blocks_) {
      if (block.size > 1) signs.insert(signs.end(), {-1, 1});
    }
    nodes_ = signs.size();
    Ldl system(matrix(), signs, *solver_);
    if (system.work() == infinity) return std::nullopt;
    start(system);

    constexpr int most_steps = 80;
    constexpr int patience = 8;
    std::optional<NearOptimum> best;
    double least_error = infinity;
    for (int step = 0, last_gain = 0; step < std::min(most_steps, last_gain + patience); ++step) {
      solver_->stop_if_due();
      solver_->charge(2e-9 * system.work() + 1e-6 * static_cast<double>(nodes_));
      const auto [miss, error] = find_residuals();
      if (!(error < infinity)) break;
      if (error < 0.9 * least_error) last_gain = step;
      if (error < std::min(least_error, 100 * tolerance::margin) && miss <= tolerance::solver) best = answer();
      least_error = std::min(least_error, error);
      if (error < tolerance::rounding / 10) break;
      rescale();
      system.factor(matrix());
      take_step(system);
    }
    return best;
  }

 private:
  struct Block {
    template <class Values>
    [[nodiscard]] auto of(Values& values) const {
      return std::span(values).subspan(start, size);
    }

    std::size_t start;
    std::size_t size;
    /// The scaling W is this times a rotation.
    double stretch = 1;
  };

  struct Iterate {
    Point values;
    Point slacks;
    Point duals;
  };

  void add_row(Linear body, bool equation) {
    if (body.terms.empty()) {
      is_infeasible_ = is_infeasible_ || violation(body.constant, equation) > tolerance::solver;
      return;
    }
    if (!equation) blocks_.push_back({.start = rows_.size(), .size = 1});
    rows_.push_back(std::move(body));
  }

  // [0 -A'; -A -W^2]. A cone's W^2 is a diagonal plus u u' less v v', and those two get rows of their own.
  [[nodiscard]] std::vector<Ldl::Entry> matrix() const {
    std::vector<Ldl::Entry> entries;
    const auto add = [&](std::size_t row, std::size_t column, double value) {
      entries.push_back({.row = static_cast<int>(row), .column = static_cast<int>(column), .value = value});
    };
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      for (const Term& term : rows_[row].terms) add(columns_ + row, term.column, -term.coefficient);
    }
    std::size_t extra = columns_ + rows_.size();
    for (const auto& [start, size, stretch] : blocks_) {
      const std::size_t first = columns_ + start;
      const double square = 2 * rotation_[start] * rotation_[start] - 1;
      const double corner = size > 1 ? 0.5 / square : 1;
      add(first, first, -stretch * stretch * corner);
      if (size == 1) continue;
      const double head = std::sqrt(square - corner);
      add(first, extra + 1, stretch * head);
      for (std::size_t k = 1; k < size; ++k) {
        const double entry = stretch * rotation_[start + k] / head;
        add(first + k, first + k, -stretch * stretch);
        add(first + k, extra, entry * std::sqrt(2 + 2 * corner));
        add(first + k, extra + 1, entry * 2 * rotation_[start]);
      }
      add(extra, extra, -1);
      add(extra + 1, extra + 1, 1);
      extra += 2;
    }
    return entries;
  }

  [[nodiscard]] Iterate solve_for(const Ldl& system, Point of_columns, const Point& of_rows) const {
    of_columns.insert(of_columns.end(), of_rows.begin(), of_rows.end());
    of_columns.resize(nodes_);
    const Point all = system.solve(of_columns);
    const auto middle = all.begin() + columns_;
    return {
        .values = {all.begin(), middle}, .slacks = Point(rows_.size()), .duals = {middle, middle + std::ssize(rows_)}};
  }

  // The least slacks and the least duals that meet the equations, each moved into the cones.
  void start(Ldl& system) {
    system.factor(matrix());
    Point sides;
    for (const Linear& row : rows_) sides.push_back(row.constant);
    now_ = solve_for(system, Point(columns_), sides);
    for (std::size_t row = blocks_.front().start; row < rows_.size(); ++row) now_.slacks[row] = -now_.duals[row];
    Point gains = costs_;
    for (double& gain : gains) gain = -gain;
    now_.duals = solve_for(system, gains, Point(rows_.size())).duals;
    for (Point* point : {&now_.slacks, &now_.duals}) {
      double least = 1;
      for (const Block& block : blocks_) least = std::min(least, lorentz::depth(block.of(*point)));
      for (const Block& block : blocks_) (*point)[block.start] += 1 - least;
    }
  }

  // Returns the largest miss of a row, and the largest of all errors.
  std::pair<double, double> find_residuals() {
    dual_residuals_ = costs_;
    residuals_.clear();
    double miss = 0;
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      residuals_.push_back(rows_[row].at(now_.values) - now_.slacks[row]);
      miss = std::max(miss, std::abs(residuals_.back()) / std::max(1.0, now_.slacks[row]));
      for (const Term& term : rows_[row].terms) dual_residuals_[term.column] -= term.coefficient * now_.duals[row];
    }
    gap_ = std::inner_product(now_.slacks.begin(), now_.slacks.end(), now_.duals.begin(), 0.0);
    const double cost = std::inner_product(costs_.begin(), costs_.end(), now_.values.begin(), 0.0);
    double error = std::max(gap_ / std::max(1.0, std::abs(cost)), miss);
    for (const double residual : dual_residuals_) error = std::max(error, std::abs(residual));
    return {miss, error};
  }

  // W takes the duals to the same point that its inverse takes the slacks to.
  void rescale() {
    for (Block& block : blocks_) {
      const lorentz::Vector slack = block.of(now_.slacks);
      const lorentz::Vector dual = block.of(now_.duals);
      const double of_slack = std::sqrt(lorentz::determinant(slack));
      const double of_dual = std::sqrt(lorentz::determinant(dual));
      const double length =
          std::sqrt(2 + 2 * (slack[0] * dual[0] + lorentz::tail_product(slack, dual)) / (of_slack * of_dual));
      const std::span<double> image = block.of(rotation_);
      for (std::size_t k = 1; k < block.size; ++k) image[k] = (slack[k] / of_slack - dual[k] / of_dual) / length;
      image[0] = std::sqrt(1 + lorentz::tail_product(image, image));
      block.stretch = std::sqrt(of_slack / of_dual);
    }
  }

  // By W, or with a power of -1 by its inverse.
  [[nodiscard]] Point scaled(Point values, double power) const {
    for (const Block& block : blocks_) {
      lorentz::rotate(block.of(values), block.of(rotation_), power);
      for (double& value : block.of(values)) value *= power > 0 ? block.stretch : 1 / block.stretch;
    }
    return values;
  }

  // Newton's step, which takes `excess` off the products of the scaled slacks and duals.
  [[nodiscard]] Iterate direction(const Ldl& system, const Point& middle, Point excess) const {
    for (const Block& block : blocks_) lorentz::divide(block.of(excess), block.of(middle));
    Point sides = scaled(std::move(excess), 1);
    for (std::size_t row = 0; row < sides.size(); ++row) sides[row] += residuals_[row];
    Point gains = dual_residuals_;
    for (double& gain : gains) gain = -gain;
    Iterate step = solve_for(system, std::move(gains), sides);
    for (std::size_t row = blocks_.front().start; row < rows_.size(); ++row) {
      step.slacks[row] = residuals_[row];
      for (const Term& term : rows_[row].terms) step.slacks[row] += term.coefficient * step.values[term.column];
    }
    return step;
  }

  [[nodiscard]] double longest_step(const Iterate& step) const {
    double length = infinity;
    for (const Block& block : blocks_) {
      length = std::min({length, lorentz::longest_step(block.of(now_.slacks), block.of(step.slacks)),
                         lorentz::longest_step(block.of(now_.duals), block.of(step.duals))});
    }
    return length;
  }

  void take_step(const Ldl& system) {
    const Point middle = scaled(now_.duals, 1);
    Point excess(rows_.size());
    for (const Block& block : blocks_) lorentz::add_product(block.of(middle), block.of(middle), block.of(excess));
    const Iterate predictor = direction(system, middle, excess);
    const double target =
        std::pow(1 - std::min(1.0, longest_step(predictor)), 3) * gap_ / static_cast<double>(blocks_.size());
    const Point slacks = scaled(predictor.slacks, -1);
    const Point duals = scaled(predictor.duals, 1);
    for (const Block& block : blocks_) {
      lorentz::add_product(block.of(slacks), block.of(duals), block.of(excess));
      excess[block.start] -= target;
    }
    const Iterate step = direction(system, middle, std::move(excess));
    const double length = std::min(1.0, 0.99 * longest_step(step));
    for (const auto part : {&Iterate::values, &Iterate::slacks, &Iterate::duals}) {
      for (std::size_t k = 0; k < (step.*part).size(); ++k) (now_.*part)[k] += length * (step.*part)[k];
    }
  }

  [[nodiscard]] NearOptimum answer() const {
    NearOptimum found{.values = values_of(binding_, now_.values), .duals = {}};
    for (const Block& block : std::span(blocks_).last(conic_rows_)) {
      found.duals.emplace_back(block.of(now_.duals).begin(), block.of(now_.duals).end());
    }
    return found;
  }

  Solver* solver_;
  /// Fixed columns are constants here.
  Binding binding_;
  std::size_t conic_rows_;
  int columns_ = 0;
  std::size_t nodes_ = 0;
  bool is_infeasible_ = false;
  Point costs_;
  std::vector<Linear> rows_;
  std::vector<Block> blocks_;
  Iterate now_;
  Point rotation_;
  Point residuals_;
  Point dual_residuals_;
  double gap_ = 0;
};

}  // namespace

std::optional<NearOptimum> solve_by_barrier(const Program& program, const std::vector<ConicRow>& cones,
                                            Solver& solver) {
  std::optional<NearOptimum> found = Barrier(program, cones, solver).solve();
  if (!found) return found;
  // No value ever reaches its bound, so those that come near are put there, and the others found anew.
  Program face = program;
  bool is_smaller = false;
  for (std::size_t k = 0; k < face.columns.size(); ++k) {
    Domain& domain = face.columns[k];
    for (const double end : {domain.lower, domain.upper}) {
      if (std::abs(found->values[k] - end) >= tolerance::margin * std::min(1.0, range(domain).width())) continue;
      domain.lower = domain.upper = end;
      is_smaller = true;
    }
  }
  const std::optional<NearOptimum> tidy = is_smaller ? Barrier(face, cones, solver).solve() : std::nullopt;
  const double cost = program.objective.at(found->values);
  if (tidy && program.objective.at(tidy->values) <= cost + tolerance::solver * std::max(1.0, std::abs(cost))) {
    found->values = tidy->values;
  }
  return found;
}

}  // namespace seawall
