// Checkpoints and sweeps know the variant by its fingerprint, so its rows and columns must keep their order.
#include "transforms/lagrangian.hpp"

#include <set>
#include <utility>

#include "model/model_parts.hpp"

namespace seawall {
namespace {

constexpr Interval at_least_zero{.upper = infinity};

double length_in(double norm, const Point& move) {
  double sum = 0;
  for (const double step : move)
    sum = norm == infinity ? std::max(sum, std::abs(step)) : sum + std::pow(std::abs(step), norm);
  return norm == 2 ? std::sqrt(sum) : sum;
}

// Of the recession cone.
Interval far_out(double lower, double upper) {
  return {.lower = std::isfinite(lower) ? 0 : lower, .upper = std::isfinite(upper) ? 0 : upper};
}

}  // namespace

Lagrangian::Lagrangian(const AmbiguityOnSupport& ambiguity, Box box)
    : ambiguity_(&ambiguity),
      model_(&ambiguity.model),
      box_(std::move(box)),
      is_endless_(is_endless(ambiguity, box_)),
      cost_((model_->maximizes ? -1 : 1) * ambiguity.objective().later),
      directions_(directions_of_moves(ambiguity, box_)),
      is_kept_(columns_to_keep()),
      decision_(model_->variables.size()) {
  variant_.file = model_->file;
  for (std::size_t column = 0; const Variable& x : model_->variables) {
    if (x.stage() == Stage::first_stage) {
      decision_[column] = Linear::of(static_cast<int>(variant_.variables.size()));
      variant_.add_variable(x.name(), x.stage(), x.domain(), model_->variable_lines[column]);
    }
    ++column;
  }
  for (const ModelRow& row : model_->rows) {
    if (is_planners(row) && !is_of_scenario(*model_, row)) variant_.rows.emplace_back(row).substitute(decision_);
  }
  Bilinear cost;
  if (ambiguity.tail < 1) {
    cost = declare("tail.threshold", Stage::first_stage, free_domain);
    threshold_ = cost.linear.terms.front().column;
  }
  add_prices();
  for (const auto& [column, limit] : limits_) cost.linear.add(Linear::of(column), limit);
  for (std::size_t k = 0; k < ambiguity.weights.size(); ++k)
    cost.add(add_sample(ambiguity.centres.rows[k], std::to_string(k)), ambiguity.weights[k]);
  bounded_rows_ = variant_.rows.size();
  if (is_endless_) add_endless_moves();
  Bilinear objective = compose(ambiguity.objective().decided, decision_).add(cost, model_->maximizes ? -1 : 1);
  variant_.set_objective({.name = model_->objective.name, .body = std::move(objective), .line = model_->objective.line},
                         model_->maximizes);
}

// A sum of moves cannot stand in an indicator or a square, nor for an integer unless the moves are whole.
std::vector<bool> Lagrangian::columns_to_keep() const {
  std::vector<bool> is_kept(box_.size());
  const auto scan = [&](const ModelRow& row) {
    if (row.condition) is_kept[row.condition->column] = true;
    for (const Product& term : row.body.products) {
      if (has_like_factors(*model_, term)) is_kept[term.left] = is_kept[term.right] = true;
    }
  };
  scan(model_->objective);
  for (const ModelRow& row : model_->rows) scan(row);
  for (std::size_t column = 0; column < box_.size(); ++column) {
    if (box_[column].integer && (!ambiguity_->is_wasserstein() || ambiguity_->norm == 2)) is_kept[column] = true;
  }
  return is_kept;
}

Linear Lagrangian::declare(std::string name, Stage stage, Domain domain) {
  while (variant_.knows(name) || model_->knows(name)) name += '_';
  variant_.add_variable(name, stage, domain);
  return Linear::of(static_cast<int>(variant_.variables.size()) - 1);
}

void Lagrangian::require(const std::string& name, Bilinear body, Interval sides, Owner owner) {
  variant_.add_row({.name = name, .body = std::move(body), .lower = sides.lower, .upper = sides.upper, .owner = owner});
}

// For moments, those of the means come first. A limit that cannot bind has none.
void Lagrangian::add_prices() {
  const auto add = [&](const std::string& name, Domain domain, double limit) {
    limits_.push_back({.column = declare(name, Stage::first_stage, domain).terms.front().column, .limit = limit});
  };
  if (ambiguity_->is_wasserstein()) return add("wasserstein.price", {}, ambiguity_->radius);
  const std::vector<std::string>& names = ambiguity_->centres.names;
  for (const std::string& name : names) add(name + ".mean_price", free_domain, 0);
  for (std::size_t k = 0; k < names.size(); ++k) {
    const double limit = ambiguity_->deviations[k];
    add(names[k] + ".deviation_price", {.upper = limit < infinity ? infinity : 0}, limit < infinity ? limit : 0);
  }
}

// With a variable for each direction, the set shows the provers its vertices, and the size is linear.
void Lagrangian::add_move(Copy& copy, std::size_t coordinate, Domain room) {
  const auto add = [&](const char* ending, Domain domain) {
    if (domain.lower == domain.upper) return Linear(domain.lower);
    return declare(indexed_by(ambiguity_->centres.names[coordinate], copy.label) + ending, Stage::uncertain, domain);
  };
  if (ambiguity_->norm != 1) return copy.moves.push_back(add(".move", room));
  const Linear up = add(".up", {.upper = room.upper, .integer = room.integer});
  const Linear down = add(".down", {.upper = -room.lower, .integer = room.integer});
  copy.moves.push_back(up - down);
  copy.sizes.push_back(up + down);
}

// The adversary keeps it as low as the moves allow, since it pays for it.
Linear Lagrangian::add_distance(const Copy& copy, double most) {
  Linear distance;
  for (const Linear& size : copy.sizes) distance += size;
  if (ambiguity_->norm == 1 || most == 0) return distance;
  const std::string name = indexed_by("wasserstein.distance", copy.label);
  distance = declare(name, Stage::uncertain, {.upper = most});
  Bilinear room = distance * distance;
  for (const Linear& move : copy.moves) {
    room.add(move * move, -1);
    if (ambiguity_->norm == 2 || move.terms.empty()) continue;
    const Domain domain = variant_.variables[move.terms.front().column].domain();
    if (domain.upper > 0) require(name, distance - move, at_least_zero, Owner::adversary);
    if (domain.lower < 0) require(name, distance + move, at_least_zero, Owner::adversary);
  }
  if (ambiguity_->norm == 2) require(name, room, at_least_zero, Owner::adversary);
  return distance;
}

Bilinear Lagrangian::payment(const Copy& copy, const Linear& distance) const {
  if (ambiguity_->is_wasserstein()) return Linear::of(limits_.front().column) * distance;
  Bilinear sum;
  for (std::size_t k = 0; k < copy.moves.size(); ++k) {
    sum.add(Linear::of(limits_[k].column) * copy.moves[k], 1);
    sum.add(Linear::of(limits_[copy.moves.size() + k].column) * copy.sizes[k], 1);
  }
  return sum;
}

Bilinear Lagrangian::with_tail(const Copy& copy, const Bilinear& cost, const Linear& threshold) {
  if (!threshold_) return cost;
  const std::string name = indexed_by("tail.excess", copy.label);
  const Linear excess = declare(name, Stage::recourse, {});
  require(name, Bilinear(excess + threshold).add(cost, -1), at_least_zero, Owner::planner);
  return (1 / ambiguity_->tail) * excess;
}

// For each coordinate, how far it may move. The endless moves are priced apart, and in any norm but the 1-norm the
// others then do no harm.
Box Lagrangian::room_around(const Point& centre) const {
  Box room;
  for (std::size_t k = 0; k < centre.size(); ++k) {
    const int column = ambiguity_->column(k);
    const auto [lower, upper, integer] = box_[column];
    const double start = std::clamp(centre[k], lower, upper);
    const bool moves = ambiguity_->may_move(k) && (!is_endless_ || ambiguity_->norm == 1);
    room.push_back({.lower = moves && std::isfinite(lower) && directions_[column] <= 0 ? lower - start : 0,
                    .upper = moves && std::isfinite(upper) && directions_[column] >= 0 ? upper - start : 0,
                    .integer = integer && !is_kept_[column]});
  }
  return room;
}

// Returns their length.
Linear Lagrangian::add_moves(Copy& copy, const Box& room) {
  bool follows_path = ambiguity_->norm == infinity;
  Point longest;
  for (std::size_t k = 0; k < room.size(); ++k) {
    const int column = ambiguity_->column(k);
    follows_path = follows_path && directions_[column] != 0 && !box_[column].integer;
    longest.push_back(range(room[k]).magnitude());
  }
  if (follows_path) return add_path(copy, room);
  for (std::size_t k = 0; k < room.size(); ++k) add_move(copy, k, room[k]);
  return add_distance(copy, length_in(ambiguity_->norm, longest));
}

// In the largest norm, coordinates that each do harm in one direction all move as far as the distance allows. That is
// a path, which bends where one meets its bound. A mean of its corners lies no further out, and has few vertices.
Linear Lagrangian::add_path(Copy& copy, const Box& room) {
  std::set<double> corners;
  for (const Domain& own : room) corners.insert(range(own).magnitude());
  corners.erase(0);
  copy.moves.resize(room.size());
  Linear distance;
  Linear left = 1;
  for (const double corner : corners) {
    const std::string name = indexed_by("wasserstein.corner[" + std::to_string(left.terms.size()) + "]", copy.label);
    const Linear share = declare(name, Stage::uncertain, {.upper = 1});
    left -= share;
    distance.add(share, corner);
    for (std::size_t k = 0; k < room.size(); ++k)
      copy.moves[k].add(share, std::clamp(room[k].lower + room[k].upper, -corner, corner));
  }
  if (corners.size() > 1) require(indexed_by("wasserstein.path", copy.label), left, at_least_zero, Owner::adversary);
  return distance;
}

// Returns its cost, less the payment.
Bilinear Lagrangian::add_sample(const Point& centre, const std::string& label) {
  Copy copy{.label = label, .binding = decision_};
  const Linear distance = add_moves(copy, room_around(centre));
  std::vector<std::optional<Linear>> moved(box_.size());
  for (std::size_t k = 0; k < centre.size(); ++k) {
    const int column = ambiguity_->column(k);
    moved[column] = std::clamp(centre[k], box_[column].lower, box_[column].upper) + copy.moves[k];
  }
  Binding& scenario = scenarios_.emplace_back(box_.size());
  for (int column = 0; std::cmp_less(column, box_.size()); ++column) {
    const Stage stage = model_->stage(column);
    if (stage == Stage::first_stage) continue;
    const std::string name = indexed_by(model_->name(column), copy.label);
    const std::optional<Linear>& value = moved[column];
    const Domain domain = stage == Stage::uncertain ? box_[column] : model_->variables[column].domain();
    copy.binding[column] = value && !is_kept_[column] ? *value : declare(name, stage, domain);
    if (value && is_kept_[column]) require(name, copy.binding[column] - *value, {}, Owner::adversary);
    if (stage == Stage::uncertain) scenario[column] = copy.binding[column];
  }
  for (const ModelRow& own : model_->rows) {
    if (is_planners(own) ? !is_of_scenario(*model_, own) : !cuts_box(own, box_)) continue;
    ModelRow row = own;
    row.name = indexed_by(row.name, copy.label);
    row.substitute(copy.binding);
    // A centre that cannot move has been found to lie in the set.
    if (is_planners(row) || row.condition || !row.body.is_constant()) variant_.add_row(std::move(row));
  }
  const Linear threshold = threshold_ ? Linear::of(*threshold_) : 0;
  return with_tail(copy, compose(cost_, copy.binding), threshold).add(payment(copy, distance), -1);
}

// Along each endless direction of unit length, the recourse must follow at a slope that the prices cover. Then no such
// move gains anything. If they did not cover it, a vanishing weight that moves ever further would gain without end.
void Lagrangian::add_endless_moves() {
  Copy copy{.label = "endless", .binding = decision_};
  ray_.resize(box_.size());
  for (std::size_t k = 0; k < ambiguity_->centres.names.size(); ++k) {
    const int column = ambiguity_->column(k);
    const auto room = [&](double end) {
      return ambiguity_->may_move(k) && std::isinf(end) ? std::copysign(1, end) : 0;
    };
    add_move(copy, k, {.lower = room(box_[column].lower), .upper = room(box_[column].upper)});
    copy.binding[column] = ray_[column] = copy.moves.back();
  }
  for (std::size_t column = 0; const Variable& y : model_->variables) {
    const auto [lower, upper] = far_out(y.domain().lower, y.domain().upper);
    if (y.stage() == Stage::recourse)
      copy.binding[column] = declare(indexed_by(y.name(), copy.label), y.stage(), {.lower = lower, .upper = upper});
    ++column;
  }
  const auto slope_of = [&](Bilinear body) {
    std::erase_if(body.linear.terms,
                  [&](const Term& term) { return model_->stage(term.column) == Stage::first_stage; });
    body.linear.constant = 0;
    return compose(body, copy.binding);
  };
  for (const ModelRow& row : model_->rows) {
    if (is_planners(row) && is_of_scenario(*model_, row))
      require(indexed_by(row.name, copy.label), slope_of(row.body), far_out(row.lower, row.upper), Owner::planner);
  }
  const Linear distance = add_distance(copy, 1);
  if (ambiguity_->norm == 1) require("endless.length", 1 - distance, at_least_zero, Owner::adversary);
  const Bilinear slope = with_tail(copy, slope_of(cost_), 0);
  require("endless.slope", payment(copy, ambiguity_->is_wasserstein() ? 1 : distance).add(slope, -1), at_least_zero,
          Owner::planner);
}

ModelData Lagrangian::without_endless_moves() const {
  ModelData bounded = variant_;
  bounded.rows.resize(bounded_rows_);
  return bounded;
}

Point Lagrangian::ray_in(const Values& scenario) const { return values_of(ray_, point_from(variant_, {&scenario})); }

std::vector<Point> Lagrangian::points_in(const Values& scenario) const {
  const Point values = point_from(variant_, {&scenario});
  std::vector<Point> points;
  points.reserve(scenarios_.size());
  for (const Binding& binding : scenarios_) points.push_back(values_of(binding, values));
  return points;
}

Point Lagrangian::move_of(std::size_t centre, const Point& point) const {
  Point move;
  for (std::size_t k = 0; const double start : ambiguity_->centres.rows[centre]) {
    const int column = ambiguity_->column(k++);
    const double step = point[column] - std::clamp(start, box_[column].lower, box_[column].upper);
    move.push_back(std::abs(step) > tolerance::rounding / 10 * std::abs(start) ? step : 0);
  }
  if (ambiguity_->is_wasserstein()) return {length_in(ambiguity_->norm, move)};
  for (std::size_t k = 0; k < ambiguity_->deviations.size(); ++k)
    move.push_back(ambiguity_->deviations[k] < infinity ? std::abs(move[k]) : 0);
  return move;
}

}  // namespace seawall
