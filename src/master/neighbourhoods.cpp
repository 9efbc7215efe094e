#include "master/neighbourhoods.hpp"

#include <queue>
#include <utility>

namespace seawall {

Neighbourhoods::Neighbourhoods(const Form& form)
    : form_(&form), integers_(form.integers(form.x)), edges_(form.box.size()) {
  for (const auto* rows : {&form.first_stage, &form.set, &form.recourse}) {
    for (const Row& row : *rows) {
      const int node = static_cast<int>(edges_.size());
      edges_.emplace_back();
      row.body.differentiate([&](int column, const Linear&) {
        edges_[node].push_back(column);
        edges_[column].push_back(node);
      });
    }
  }
}

// Dijkstra's method, in which a row is as long as the logarithm of its terms, times a random factor.
std::vector<int> Neighbourhoods::draw(std::size_t size) {
  using Entry = std::pair<double, int>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open;
  std::vector<bool> is_reached(edges_.size());
  std::vector<int> drawn;
  const auto is_column = [&](int node) { return std::cmp_less(node, form_->box.size()); };
  const auto plant = [&] { open.emplace(0, integers_[random_() % integers_.size()]); };
  for (auto seeds = random_() % 3; seeds > 0; --seeds) plant();
  while (drawn.size() < std::min(size, integers_.size())) {
    if (open.empty()) plant();
    const auto [distance, node] = open.top();
    open.pop();
    if (is_reached[node]) continue;
    is_reached[node] = true;
    if (is_column(node) && form_->stage[node] == Stage::first_stage && form_->box[node].integer) drawn.push_back(node);
    const double length = is_column(node) ? 0 : std::log(static_cast<double>(edges_[node].size()));
    for (const int next : edges_[node]) {
      if (!is_reached[next])
        open.emplace(distance + length * (0.5 + static_cast<double>(random_() % 1000) / 1000), next);
    }
  }
  return drawn;
}

}  // namespace seawall
