#include "provers/polytope.hpp"

#include <iterator>
#include <numeric>
#include <ranges>
#include <utility>

namespace seawall {

Polytope::Polytope(const Box& box) : vertices(1) {
  for (const Domain& domain : box) {
    for (Vertex& vertex : vertices) vertex.point.push_back(domain.lower);
    if (domain.lower == domain.upper) continue;
    for (std::size_t k = 0, count = vertices.size(); k < count; ++k) {
      Vertex high = vertices[k];
      high.point.back() = domain.upper;
      high.sides.push_back(next_side_ + 1);
      vertices[k].sides.push_back(next_side_);
      vertices.push_back(std::move(high));
    }
    next_side_ += 2;
    ++dimensions_;
  }
}

// An edge lies on at least one side less than there are dimensions.
std::vector<std::size_t> Polytope::next_to(const std::vector<std::size_t>& group,
                                           std::vector<std::size_t> others) const {
  std::vector<char> is_of_group(next_side_);
  for (const std::size_t vertex : group) {
    for (const int side : vertices[vertex].sides) is_of_group[side] = 1;
  }
  std::erase_if(others, [&](std::size_t other) {
    std::size_t shared = 0;
    for (const int side : vertices[other].sides) shared += is_of_group[side];
    return shared + 1 < dimensions_;
  });
  return others;
}

// Two vertices span an edge if no third lies on all the sides that they share.
std::vector<std::pair<std::size_t, std::vector<int>>> Polytope::edges_of(std::size_t vertex,
                                                                         const std::vector<std::size_t>& others) const {
  std::vector<std::pair<std::size_t, std::vector<int>>> near;
  for (const std::size_t other : next_to({vertex}, others)) {
    if (other == vertex) continue;
    std::vector<int>& shared = near.emplace_back(other, std::vector<int>()).second;
    std::ranges::set_intersection(vertices[vertex].sides, vertices[other].sides, std::back_inserter(shared));
  }
  auto edges = near;
  std::erase_if(edges, [&](const auto& edge) {
    return std::ranges::any_of(near, [&](const auto& third) {
      return third.first != edge.first && std::ranges::includes(third.second, edge.second);
    });
  });
  return edges;
}

double Polytope::clip(const std::function<double(const Point&)>& height, double slack) {
  Point heights;
  for (const Vertex& vertex : vertices) {
    const double value = height(vertex.point);
    heights.push_back(std::abs(value) <= slack ? 0 : value);
  }
  std::vector<std::size_t> all(vertices.size());
  std::iota(all.begin(), all.end(), 0);
  std::vector<std::size_t> cut_off = all;
  std::erase_if(cut_off, [&](std::size_t vertex) { return heights[vertex] >= 0; });
  const std::vector<std::size_t> near = next_to(cut_off, std::move(all));
  std::vector<Vertex> part;
  for (const std::size_t lost : cut_off) {
    auto edges = edges_of(lost, near);
    is_solid_ = is_solid_ && edges.size() >= dimensions_;
    for (auto& [kept, sides] : edges) {
      if (heights[kept] <= 0) continue;
      const double share = heights[kept] / (heights[kept] - heights[lost]);
      Point crossing = vertices[kept].point;
      for (std::size_t k = 0; k < crossing.size(); ++k) crossing[k] += share * (vertices[lost].point[k] - crossing[k]);
      sides.push_back(next_side_);
      part.push_back({.point = std::move(crossing),
                      .sides = std::move(sides),
                      .value = (1 - share) * vertices[kept].value + share * vertices[lost].value});
    }
  }
  for (std::size_t kept = 0; kept < vertices.size(); ++kept) {
    if (heights[kept] == 0) vertices[kept].sides.push_back(next_side_);
  }
  ++next_side_;
  for (const std::size_t lost : cut_off | std::views::reverse) {
    std::swap(vertices[lost], vertices.back());
    vertices.pop_back();
  }
  std::ranges::move(part, std::back_inserter(vertices));
  return 1e-8 * static_cast<double>(3 * heights.size() + cut_off.size() * (100 + near.size()));
}

Point Polytope::centre() const {
  Point mean = vertices.front().point;
  for (std::size_t count = 2; count <= vertices.size(); ++count) {
    for (std::size_t k = 0; k < mean.size(); ++k)
      mean[k] += (vertices[count - 1].point[k] - mean[k]) / static_cast<double>(count);
  }
  return mean;
}

}  // namespace seawall
