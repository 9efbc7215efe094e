#include "master/cardinalities.hpp"

#include "mip/bases.hpp"
#include "mip/tolerances.hpp"

namespace seawall {

Cardinalities::Cardinalities(const Form& form) : groups_(form.x.size(), -1) {
  Binding places(form.box.size());
  for (int place = 0; const int column : form.x) places[column] = Linear::of(place++);
  for (const Row& row : inequalities(form.first_stage)) {
    const Linear& side = sides_.emplace_back(compose(row.body.linear, places));
    const auto counts = [&](const Term& term) {
      return term.coefficient < 0 && term.coefficient == side.terms.front().coefficient && groups_[term.column] < 0;
    };
    if (side.terms.size() < 3 || !std::ranges::all_of(side.terms, counts)) continue;
    for (const Term& term : side.terms) groups_[term.column] = static_cast<int>(limits_.size());
    const double limit = (side.constant + tolerance::margin) / -side.terms.front().coefficient;
    limits_.push_back(static_cast<int>(std::min(limit, static_cast<double>(side.terms.size()))));
  }
  std::ranges::replace(groups_, -1, static_cast<int>(limits_.size()));
  limits_.push_back(static_cast<int>(form.x.size()));
}

std::vector<int> Cardinalities::propagate(Fixings& fixings) const {
  std::vector<int> rooms = limits_;
  for (std::size_t k = 0; k < fixings.size(); ++k) rooms[groups_[k]] -= fixings[k] == 1 ? 1 : 0;
  for (std::size_t k = 0; k < fixings.size(); ++k) {
    if (fixings[k] == open_x && rooms[groups_[k]] <= 0) fixings[k] = 0;
  }
  return rooms;
}

bool Cardinalities::may_hold(const Fixings& fixings) const {
  return std::ranges::all_of(sides_, [&](const Linear& side) {
    double most = side.constant;
    for (const auto& [k, coefficient] : side.terms)
      most += fixings[k] == open_x ? std::max(0.0, coefficient) : coefficient * fixings[k];
    return most >= -tolerance::solver;
  });
}

double Cardinalities::completions(const Fixings& fixings, const std::vector<int>& rooms) const {
  std::vector<int> open(rooms.size());
  for (std::size_t k = 0; k < fixings.size(); ++k) open[groups_[k]] += fixings[k] == open_x ? 1 : 0;
  double product = 1;
  for (std::size_t group = 0; group < rooms.size(); ++group) product *= count_subsets_up_to(open[group], rooms[group]);
  return product;
}

}  // namespace seawall
