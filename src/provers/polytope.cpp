#include "provers/polytope.hpp"

#include <iterator>

#include "mip/tolerances.hpp"

namespace seawall {

Polytope::Polytope(const Form& at_x) : next_side_(2 * static_cast<int>(at_x.u.size())) {
  for (unsigned corner = 0; corner < 1U << at_x.u.size(); ++corner) {
    Binding binding(at_x.box.size());
    sides_.emplace_back();
    for (unsigned k = 0; k < at_x.u.size(); ++k) {
      const unsigned high = (corner >> k) & 1U;
      binding[at_x.u[k]] = high == 1 ? at_x.box[at_x.u[k]].upper : at_x.box[at_x.u[k]].lower;
      sides_.back().push_back(static_cast<int>(2 * k + high));
    }
    resolve(at_x, binding);
    vertices_.push_back(values_of(binding, {}));
  }
  for (const Row& row : inequalities(at_x.set)) *this = clipped([&](const Point& point) { return row.body.at(point); });
}

// Two vertices span an edge if no third lies on all the sides that they share.
bool Polytope::is_edge(const std::vector<int>& shared_sides) const {
  return std::ranges::count_if(sides_, [&](const auto& sides) { return std::ranges::includes(sides, shared_sides); }) <=
         2;
}

Polytope Polytope::clipped(const std::function<double(const Point&)>& height) const {
  std::vector<double> heights;
  for (const Point& vertex : vertices_) {
    const double value = height(vertex);
    heights.push_back(std::abs(value) <= tolerance::rounding ? 0 : value);
  }
  Polytope part;
  part.next_side_ = next_side_ + 1;
  for (std::size_t kept = 0; kept < vertices_.size(); ++kept) {
    if (heights[kept] < 0) continue;
    part.vertices_.push_back(vertices_[kept]);
    part.sides_.push_back(sides_[kept]);
    if (heights[kept] == 0) part.sides_.back().push_back(next_side_);
    for (std::size_t lost = 0; heights[kept] > 0 && lost < vertices_.size(); ++lost) {
      if (heights[lost] >= 0) continue;
      std::vector<int> shared;
      std::ranges::set_intersection(sides_[kept], sides_[lost], std::back_inserter(shared));
      if (!is_edge(shared)) continue;
      const double share = heights[kept] / (heights[kept] - heights[lost]);
      Point& crossing = part.vertices_.emplace_back(vertices_[kept]);
      for (std::size_t k = 0; k < crossing.size(); ++k) crossing[k] += share * (vertices_[lost][k] - crossing[k]);
      shared.push_back(next_side_);
      part.sides_.push_back(std::move(shared));
    }
  }
  return part;
}

Point Polytope::centre() const {
  Point mean = vertices_.front();
  for (std::size_t count = 2; count <= vertices_.size(); ++count) {
    for (std::size_t k = 0; k < mean.size(); ++k)
      mean[k] += (vertices_[count - 1][k] - mean[k]) / static_cast<double>(count);
  }
  return mean;
}

}  // namespace seawall
