#include "transforms/moving_balls.hpp"

#include <fmt/format.h>

#include <set>

#include "form/classify.hpp"
#include "form/ellipsoid.hpp"
#include "form/propagate.hpp"
#include "form/variants.hpp"
#include "mip/tolerances.hpp"

namespace seawall {
namespace {

double largest_coefficient_of(const Bilinear& body) {
  double largest = std::abs(body.linear.constant);
  for (const Term& term : body.linear.terms) largest = std::max(largest, std::abs(term.coefficient));
  for (const Product& term : body.products) largest = std::max(largest, std::abs(term.coefficient));
  return largest;
}

// The number that `unit` must be multiplied by to give `whole`, if there is one.
std::optional<double> ratio_of(const Linear& whole, const Linear& unit, double size) {
  double ratio = unit.constant != 0 ? whole.constant / unit.constant : 0;
  if (unit.constant == 0 && !unit.terms.empty())
    ratio = whole.coefficient(unit.terms[0].column) / unit.terms[0].coefficient;
  Linear rest = whole - ratio * unit;
  rest.compact();
  return largest_coefficient_of(rest) <= tolerance::rounding * size ? std::optional(ratio) : std::nullopt;
}

}  // namespace

// One ball, with the u and the rows that the set ties to it.
class FixedBalls::Group {
 public:
  Group(FixedBalls& whole, int ball, std::vector<int> columns, std::vector<int> rows)
      : whole_(&whole),
        model_(whole.model_),
        ball_(ball),
        source_(&model_->rows[ball]),
        columns_(std::move(columns)),
        rows_(std::move(rows)),
        quadratic_(*model_, *source_),
        centres_(identity(model_->variables.size())),
        deviations_(model_->variables.size()) {}

  void fix() {
    Ball ball{.axes = {quadratic_.squares.terms.begin(), quadratic_.squares.terms.end()},
              .radius = Linear(1),
              .pivots = quadratic_.squares.pivots};
    const std::optional<Ellipsoid> ellipsoid = Ellipsoid::of(ball);
    if (!ellipsoid) refuse("its matrix is singular");
    for (const int column : columns_) {
      if (whole_->box_[column].integer) refuse("it is tied to the integer " + model_->name(column));
      centres_[column] = 0;
    }
    find_radius(find_centre(*ellipsoid));
    std::erase(rows_, ball_);
    for (const int number : rows_) define_by(model_->rows[number]);
    for (const int number : rows_) fix_row(number);
    for (const int column : columns_) {
      whole_->moves_[column] = {.centre = centres_[column], .radius = radius_};
      whole_->domains_[column] = {.lower = -fixed_bound(column, -1, *ellipsoid),
                                  .upper = fixed_bound(column, 1, *ellipsoid)};
    }
    ModelRow& row = whole_->variant_.rows[ball_];
    std::erase_if(row.body.products, [&](const Product& term) { return !is_u(term.left) || !is_u(term.right); });
    row.body.linear = 0;
    row.body = (std::isfinite(row.upper) ? 1 : -1) * row.body;
    std::tie(row.lower, row.upper) = std::pair(-infinity, 1);
  }

 private:
  [[nodiscard]] bool is_u(int column) const { return model_->stage(column) == Stage::uncertain; }

  [[noreturn]] void refuse(const std::string& why) const {
    model_->refuse(source_->line,
                   fmt::format("the set around the ellipsoid {} depends on the decision, and {}; the decision may only "
                               "move and stretch one ellipsoid, along with all rows and bounds that cut it",
                               source_->name, why));
  }

  [[nodiscard]] Bilinear with_binary_squares_folded(Bilinear body) const {
    std::erase_if(body.products, [&](const Product& term) {
      const bool folds = term.left == term.right && whole_->is_binary(term.left);
      if (folds) body.linear.add(Linear::of(term.left), term.coefficient);
      return folds;
    });
    body.compact();
    return body;
  }

  // Completes the squares, and returns the square of the radius.
  Bilinear find_centre(const Ellipsoid& ellipsoid) {
    const std::vector<int>& pivots = quadratic_.squares.pivots;
    for (int place = 0; const int column : pivots) deviations_[column] = Linear::of(place++);
    constexpr int constant = -1;
    std::map<int, Point> slopes;
    const auto add = [&](int column, int decision, double value) {
      if (deviations_[column].terms.empty()) refuse("its matrix is singular");
      slopes.try_emplace(decision, pivots.size()).first->second[deviations_[column].terms[0].column] += value / 2;
    };
    Bilinear square = Linear(quadratic_.room.linear.constant);
    for (const Term& term : quadratic_.room.linear.terms) {
      is_u(term.column) ? add(term.column, constant, term.coefficient) : square.linear.terms.push_back(term);
    }
    for (const Product& term : quadratic_.room.products) {
      const auto [own, other] = is_u(term.left) ? std::pair(term.left, term.right) : std::pair(term.right, term.left);
      is_u(own) ? add(own, other, term.coefficient) : square.products.push_back(term);
    }
    Binding offsets(pivots.size());
    for (const auto& [decision, slope] : slopes) {
      const Linear factor = decision == constant ? 1 : Linear::of(decision);
      const Point along = ellipsoid.along_axes(slope);
      const Point shift = ellipsoid.where_axes_are(along);
      for (std::size_t k = 0; k < pivots.size(); ++k) {
        offsets[k].add(factor, along[k]);
        centres_[pivots[k]].add(factor, shift[k]);
      }
    }
    for (const Linear& offset : offsets) square.add(offset * offset, 1);
    return with_binary_squares_folded(std::move(square));
  }

  void find_radius(const Bilinear& square) {
    std::set<int> decisions;
    square.differentiate([&](int column, const Linear&) { decisions.insert(column); });
    const auto root = [](double value) { return std::sqrt(std::max(0.0, value)); };
    radius_ = root(square.linear.constant);
    Point point(centres_.size());
    for (const int column : decisions) {
      const double slope = square.linear.coefficient(column);
      point[column] = 1;
      const bool by_value = whole_->is_binary(column) || radius_.constant == 0;
      radius_.add(Linear::of(column),
                  by_value ? root(square.at(point)) - radius_.constant : slope / (2 * radius_.constant));
      point[column] = 0;
    }
    const double size = largest_coefficient_of(square);
    const Bilinear error = with_binary_squares_folded(Bilinear(square).add(radius_ * radius_, -1));
    largest_radius_ = range(radius_, whole_->box_).upper;
    if (largest_coefficient_of(error) <= tolerance::rounding * size &&
        range(radius_, whole_->box_).lower >= -tolerance::rounding * root(size)) {
      return;
    }
    constexpr std::size_t most = 6;
    if (decisions.size() > most ||
        !std::ranges::all_of(decisions, [&](int column) { return whole_->is_binary(column); })) {
      refuse(fmt::format("its radius is neither linear in the decision nor a function of at most {} binaries", most));
    }
    tabulate_radius(square, {decisions.begin(), decisions.end()});
  }

  // Any function of binaries is a sum over the products of their subsets.
  void tabulate_radius(const Bilinear& square, const std::vector<int>& binaries) {
    Binding monomials{1};
    std::vector<Point> corners{Point(centres_.size())};
    for (const int column : binaries) {
      for (std::size_t k = 0, count = corners.size(); k < count; ++k) {
        monomials.push_back(whole_->times(monomials[k], column, *source_));
        corners.push_back(corners[k]);
        corners.back()[column] = 1;
      }
    }
    Point radii;
    Point voids;
    for (const Point& corner : corners) {
      radii.push_back(std::sqrt(std::max(0.0, square.at(corner))));
      voids.push_back(square.at(corner) < -tolerance::rounding * largest_coefficient_of(square) ? 1 : 0);
    }
    const auto interpolated = [&](Point values) {
      for (std::size_t bit = 1; bit < values.size(); bit *= 2) {
        for (std::size_t k = 0; k < values.size(); ++k) values[k] -= (k & bit) != 0 ? values[k ^ bit] : 0;
      }
      Linear sum;
      for (std::size_t k = 0; k < values.size(); ++k) {
        if (std::abs(values[k]) > 1e-13 * std::abs(values[0])) sum.add(monomials[k], values[k]);
      }
      return sum;
    };
    largest_radius_ = std::ranges::max(radii);
    radius_ = interpolated(radii);
    // A1: a decision that leaves the ellipsoid empty is not admissible.
    if (std::ranges::max(voids) > 0) {
      whole_->variant_.add_row({.name = source_->name, .body = interpolated(voids), .upper = 0, .line = source_->line});
    }
  }

  // An equation with one more u gives that one its centre.
  void define_by(const ModelRow& row) {
    if (is_ball(*model_, row)) refuse("it shares variables with the ellipsoid " + row.name);
    if (row.condition || !row.body.products.empty()) refuse("row " + row.name + " is an indicator or holds a product");
    const auto is_open = [&](const Term& term) { return is_u(term.column) && deviations_[term.column].terms.empty(); };
    const Linear& body = row.body.linear;
    if (row.lower != row.upper || std::ranges::count_if(body.terms, is_open) != 1) return;
    const auto [column, coefficient] = *std::ranges::find_if(body.terms, is_open);
    centres_[column] = (-1 / coefficient) * compose(body - row.lower, centres_);
    deviations_[column] = (-1 / coefficient) * compose(body, deviations_);
  }

  void fix_row(int number) {
    ModelRow& row = whole_->variant_.rows[number];
    const Linear at_centre = compose(row.body.linear, centres_);
    for (double* side : {&row.lower, &row.upper}) {
      if (std::isinf(*side)) continue;
      const double size = std::max(std::abs(*side), largest_coefficient_of(row.body));
      const std::optional<double> ratio = ratio_of(*side - at_centre, radius_, size);
      if (!ratio) refuse("row " + row.name + " does not move with it");
      *side = std::abs(*ratio) * largest_radius_ <= tolerance::rounding * size ? 0 : *ratio;
    }
    std::erase_if(row.body.linear.terms, [&](const Term& term) { return !is_u(term.column); });
  }

  // How far u' may go in this direction. A bound that does not move with the ellipsoid must never cut it.
  [[nodiscard]] double fixed_bound(int column, double direction, const Ellipsoid& ellipsoid) const {
    const Domain domain = model_->variables[column].domain();
    const double bound = direction > 0 ? domain.upper : domain.lower;
    if (std::isinf(bound)) return infinity;
    const Linear room = direction * (bound - centres_[column]);
    const double size = std::max(std::abs(bound), largest_coefficient_of(centres_[column]));
    if (const std::optional<double> ratio = ratio_of(room, radius_, size)) return *ratio;
    Point slopes(quadratic_.squares.pivots.size());
    for (const auto& [place, coefficient] : deviations_[column].terms) slopes[place] = coefficient;
    double reach = 0;
    for (const double slope : ellipsoid.along_axes(slopes)) reach = std::hypot(reach, slope);
    Linear left = room - reach * radius_;
    left.compact();
    const double least =
        std::max(range(left, whole_->box_).lower, range(room, whole_->box_).lower - reach * largest_radius_);
    if (deviations_[column].terms.empty() || least < -tolerance::rounding * size) {
      refuse("a bound of " + model_->name(column) + " may cut it");
    }
    return infinity;
  }

  FixedBalls* whole_;
  const ModelData* model_;
  int ball_;
  const ModelRow* source_;
  std::vector<int> columns_;
  std::vector<int> rows_;
  QuadraticRow quadratic_;
  Binding centres_;
  /// For each u that the ball settles, its u' in terms of those of the pivots, by their places.
  Binding deviations_;
  Linear radius_;
  double largest_radius_ = 0;
};

FixedBalls::FixedBalls(const ModelData& model) : model_(&model), variant_(model) { variant_.determined.clear(); }

std::optional<FixedBalls> FixedBalls::of(const ModelData& model) {
  const auto moves = [&](const ModelRow& row) {
    return row.owner == Owner::adversary && model.holds(row, Stage::first_stage);
  };
  if (!has_balls(model) || std::ranges::none_of(model.rows, moves)) return std::nullopt;
  FixedBalls fixed(model);
  const Form form = standard_form(model);
  fixed.box_ = implied_box(form);
  for (int ball = 0; std::cmp_less(ball, model.rows.size()); ++ball) {
    if (!is_ball(model, model.rows[ball])) continue;
    std::vector<int> columns;
    model.rows[ball].body.differentiate([&](int column, const Linear&) { columns.push_back(column); });
    columns = tied_to(form, columns, [](int) { return true; });
    const auto is_tied = [&](int column) { return std::ranges::binary_search(columns, column); };
    std::vector<int> rows;
    for (int number = 0; const ModelRow& row : model.rows) {
      if (row.owner == Owner::adversary &&
          (row.body.holds(is_tied) || (row.condition && is_tied(row.condition->column)))) {
        rows.push_back(number);
      }
      ++number;
    }
    if (std::ranges::any_of(rows, [&](int number) { return moves(model.rows[number]); })) {
      Group(fixed, ball, columns, rows).fix();
    }
  }
  if (fixed.moves_.empty()) return std::nullopt;

  for (std::size_t number = 0; number < model.rows.size(); ++number) {
    if (model.rows[number].owner != Owner::planner) continue;
    ModelRow row = model.rows[number];
    fixed.substitute(row);
    const double constant = std::exchange(row.body.linear.constant, 0);
    std::tie(row.lower, row.upper) = std::pair(row.lower - constant, row.upper - constant);
    fixed.variant_.rows[number] = std::move(row);
  }
  fixed.substitute(fixed.variant_.objective);
  Form columns;
  for (const Variable& variable : fixed.variant_.variables) {
    columns.box.push_back(variable.domain());
    columns.stage.push_back(variable.stage());
  }
  for (const auto& [column, domain] : fixed.domains_) columns.box[column] = domain;
  fixed.variant_ = with_columns_of(fixed.variant_, columns);
  fixed.variant_.warnings = model.warnings;
  return fixed;
}

bool FixedBalls::is_binary(int column) const {
  return box_[column].integer && box_[column].lower >= 0 && box_[column].upper <= 1;
}

Linear FixedBalls::times(const Linear& factor, int column, const ModelRow& source) {
  Linear result = factor.constant * Linear::of(column);
  for (const auto& [other, coefficient] : factor.terms) {
    const auto [bit, value] = is_binary(other) ? std::pair(other, column) : std::pair(column, other);
    const Domain domain = box_[value];
    if (!is_binary(bit) || !range(domain).finite() || variant_.stage(column) == Stage::uncertain) {
      model_->refuse(source.line,
                     fmt::format("{} multiplies {} by an uncertain variable whose ellipsoid depends on {}; that needs "
                                 "one of the two to be a binary decision, and the other a bounded decision or response",
                                 source.name, variant_.name(column), variant_.name(other)));
    }
    const auto [entry, is_new] =
        products_.try_emplace(std::minmax(bit, value), bit == value ? bit : static_cast<int>(box_.size()));
    const Linear product = Linear::of(entry->second);
    result.add(product, coefficient);
    if (!is_new || bit == value) continue;
    box_.push_back(
        {.lower = std::min(0.0, domain.lower), .upper = std::max(0.0, domain.upper), .integer = domain.integer});
    add_column(variant_, source.name + "_product", variant_.stage(column), box_.back(), source.line);
    for (const auto& [sign, end] : {std::pair(1.0, domain.lower), std::pair(-1.0, domain.upper)}) {
      const Linear off = Linear::of(value) - product - end * (1 - Linear::of(bit));
      for (const Linear& body : {product - end * Linear::of(bit), off}) {
        variant_.add_row({.name = source.name + "_product", .body = sign * body, .lower = 0, .line = source.line});
      }
    }
  }
  return result;
}

void FixedBalls::substitute(ModelRow& row) {
  Bilinear body = Linear(row.body.linear.constant);
  for (const Term& term : row.body.linear.terms) {
    const auto move = moves_.find(term.column);
    if (move == moves_.end()) {
      body.linear.terms.push_back(term);
      continue;
    }
    body.add(move->second.centre, term.coefficient)
        .add(move->second.radius * Linear::of(term.column), term.coefficient);
  }
  for (const Product& term : row.body.products) {
    const auto [own, other] =
        moves_.contains(term.left) ? std::pair(term.left, term.right) : std::pair(term.right, term.left);
    if (!moves_.contains(own)) {
      body.products.push_back(term);
      continue;
    }
    if (moves_.contains(other)) {
      model_->refuse(row.line,
                     fmt::format("{} holds the product {} * {}, whose ellipsoid depends on the decision; make "
                                 "the set independent of it",
                                 row.name, model_->name(own), model_->name(other)));
    }
    const auto& [centre, radius] = moves_.at(own);
    body.add(times(centre, other, row), term.coefficient)
        .add(times(radius, other, row) * Linear::of(own), term.coefficient);
  }
  body.compact();
  row.body = std::move(body);
}

Values FixedBalls::decision_in_variant(Values decision) const {
  std::map<int, std::pair<int, int>> in_order;
  for (const auto& [factors, column] : products_) {
    if (factors.first != factors.second && variant_.stage(column) == Stage::first_stage) in_order[column] = factors;
  }
  const auto value = [&](int column) {
    const double given = decision.at(variant_.name(column));
    return box_[column].integer ? std::round(given) : given;
  };
  for (const auto& [column, factors] : in_order)
    decision.set(variant_.name(column), value(factors.first) * value(factors.second));
  return decision;
}

Values FixedBalls::scenario_in_model(const Values& variant_decision, const Values& variant_scenario) const {
  if (variant_scenario.empty()) return {};
  Point point(variant_.variables.size());
  for (const auto& [name, value] : variant_decision) point[variant_.column_by_name.at(name)] = value;
  Values scenario = variant_scenario;
  for (const auto& [column, move] : moves_) {
    const std::string& name = model_->name(column);
    scenario.set(name, move.centre.at(point) + move.radius.at(point) * scenario.at(name));
  }
  return scenario;
}

}  // namespace seawall
