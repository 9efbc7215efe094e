#include "tasks/cancellation.hpp"

#include <fmt/format.h>

#include "model/model_data.hpp"

namespace seawall {
namespace {

// Beyond this, a row that is missed by the feasibility tolerance could be worth the default gap.
constexpr double most_cancellation = 1e3;

// The share of a term that is lost: in any sum, once rows have been priced out, and in what is left for the MIP solver.
constexpr double lost_in_sums = 4e-15;
constexpr double lost_in_pricing = 1e-13;
constexpr double lost_in_solver = 1e-11;
// The audit holds no result more closely, whatever the gap.
constexpr double finest_gap = 1e-6;

double negative_part(const Bilinear& cost, const Point& point) {
  double sum = std::max(0.0, -cost.linear.constant);
  for (const auto& [column, price] : cost.linear.terms) sum += std::max(0.0, -price * point[column]);
  for (const auto& [left, right, price] : cost.products) sum += std::max(0.0, -price * point[left] * point[right]);
  return sum;
}

double negative_part_in_form(const Units& units, const Candidate& values) {
  const Point point = units.point_of({&values.first_stage, &values.worst_case, &values.recourse});
  return units.of_cost() * negative_part(units.scaled_cost(), point);
}

std::string largest_term(const ModelData& model, const Point& point) {
  std::string words = "constant";
  double largest = 0;
  const auto consider = [&](double value, double price, const std::string& name) {
    if (std::abs(value) > largest) words = fmt::format("term {:g} {}", price, name);
    largest = std::max(largest, std::abs(value));
  };
  const Bilinear& body = model.objective.body;
  for (const auto& [column, price] : body.linear.terms) consider(price * point[column], price, model.name(column));
  for (const auto& [left, right, price] : body.products)
    consider(price * point[left] * point[right], price, model.name(left) + " * " + model.name(right));
  return words;
}

}  // namespace

Cancellation::Cancellation(const ModelData& model, const Units& units, const Candidate& values)
    : model_(&model),
      point_(model.variables.size()),
      size_(std::max(1.0, std::abs(values.value))),
      in_form_(negative_part_in_form(units, values)),
      in_any_scenario_(std::max(in_form_, units.typical_gains())) {
  for (const Values* stage : {&values.first_stage, &values.worst_case, &values.recourse}) {
    for (const auto& [name, value] : *stage) point_[model.column_by_name.at(name)] = value;
  }
  in_model_ = negative_part((model.maximizes ? -1 : 1) * model.objective.body, point_);
}

bool Cancellation::matters_beside(double size) const {
  return in_any_scenario_ > most_cancellation * std::max(size, size_);
}

Care Cancellation::remedy(Care care) const {
  care.largest_cost_unit = size_;
  care.cancelling = point_;
  return care;
}

bool Cancellation::is_held(double gap, const Care& care) const {
  const double lost =
      in_model_ * (care.cancelling.empty() ? lost_in_sums : lost_in_pricing) + in_form_ * lost_in_solver;
  return lost <= std::max(gap, finest_gap) * size_;
}

std::string Cancellation::in_words() const {
  return fmt::format(
      "the {} of the objective cancels against others, so that at most about {:.2g} is left of {:.2g}, and the "
      "arithmetic cannot hold that to the gap; put the price on a variable for the difference, such as the lost load, "
      "lower the price, or widen the gap",
      largest_term(*model_, point_), size_, std::max(in_model_, in_form_));
}

std::optional<Cancellation> cancellation_in(const ModelData& model, const Board& board) {
  const std::optional<Candidate> best = board.best_values();
  if (!best || !board.units().has_form()) return std::nullopt;
  return Cancellation(model, board.units(), *best);
}

}  // namespace seawall
