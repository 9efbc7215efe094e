// What a counterpart knows of a budget. Once the budget's multiplier is known, each binary decision has a known weight
// (Bertsimas and Sim), and with the multiplier in a narrow range that is nearly so.
#include "form/counterpart.hpp"
#include "mip/bases.hpp"

namespace seawall {

double Counterpart::count_scenarios() const {
  if (rows_.size() != 1 || depends_ || !balls_.empty()) return infinity;
  double room = rows_.front().side.constant;
  double all = 0;
  for (const auto& [column, coefficient] : rows_.front().own.terms) {
    room += coefficient * deviations_.at(column).start;
    all -= coefficient * deviations_.at(column).direction * std::min(deviations_.at(column).width, 1e9);
  }
  const auto count = static_cast<double>(deviations_.size());
  return all > 0 ? count_subsets(count, std::clamp(std::ceil(count * room / all), 0.0, count)) : infinity;
}

void Counterpart::find_budget(const UncertaintySet& set) {
  constexpr std::size_t many = 200;
  const Box& box = set.form().box;
  const auto is_short = [](const SetRow& row) { return row.own.terms.size() == 1; };
  const auto budget = std::ranges::find_if_not(rows_, is_short);
  if (budget == rows_.end() || !std::all_of(budget + 1, rows_.end(), is_short) || budget->own.terms.size() < many ||
      !budget->side.terms.empty())
    return;
  for (const auto& [column, deviation] : deviations_) {
    const std::vector<Term>& terms = deviation.slope.terms;
    const bool is_binary =
        terms.size() == 1 && box[terms.front().column].integer && range(box[terms.front().column]).width() == 1;
    if (!is_binary || !set.nominal(column)) return;
  }
  double most = 0;
  for (auto& [column, deviation] : deviations_)
    deviation.harm = -range(deviation.direction * deviation.slope, box).lower;
  for (const auto& [column, coefficient] : budget->own.terms) {
    Deviation& deviation = deviations_[column];
    deviation.weight = std::abs(coefficient);
    most = std::max(most, deviation.harm / deviation.weight);
  }
  budget->multiplier.upper = most;
  budget_ = budget - rows_.begin();
}

Counterpart Counterpart::with_budget_multiplier(Interval part) const {
  Counterpart narrowed = *this;
  narrowed.is_narrowed_ = true;
  for (SetRow& row : narrowed.rows_) {
    if (row.own.terms.size() > 1) row.multiplier = {.lower = part.lower, .upper = part.upper};
    if (row.own.terms.size() > 1) continue;
    const auto& [column, coefficient] = row.own.terms.front();
    const Deviation& deviation = deviations_.at(column);
    row.multiplier.upper = std::max(0.0, deviation.harm - deviation.weight * part.lower) / std::abs(coefficient);
  }
  return narrowed;
}

// The multipliers must outweigh the harm. The budget's does so in part at each value of the binary, and the others must
// do the rest.
void Counterpart::add_tight_rows(Program& program, const Deviation& deviation, const Linear& slope, const Linear& slack,
                                 const Linear& multiplier) const {
  const Linear harm = -deviation.direction * slope;
  const Interval reach = program.range(harm);
  if (reach.width() == 0) return;
  const auto beyond = [&](double level) {
    const double least = std::max(0.0, reach.lower - level);
    return least + (std::max(0.0, reach.upper - level) - least) / reach.width() * (harm - reach.lower);
  };
  const Interval paid = program.range(deviation.weight * multiplier);
  const Linear others = slack + harm - deviation.weight * multiplier;
  if (paid.upper < reach.upper) program.require(others >= beyond(paid.upper));
  if (paid.width() > 0 && paid.lower > reach.lower) program.require(slack + harm >= paid.lower + beyond(paid.lower));
}

}  // namespace seawall
