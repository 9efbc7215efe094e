#include "mip/ordering.hpp"

#include <amd.h>

#include <new>

namespace seawall {

std::vector<int> minimum_degree_order(const std::vector<std::vector<int>>& neighbours) {
  std::vector<int> starts{0};
  std::vector<int> rows;
  for (const std::vector<int>& own : neighbours) {
    rows.insert(rows.end(), own.begin(), own.end());
    starts.push_back(static_cast<int>(rows.size()));
  }
  // It takes no null pointers.
  rows.push_back(0);
  std::vector<int> order(neighbours.size() + 1);
  const int size = static_cast<int>(neighbours.size());
#ifdef HIGHS_AMD_ORDERING_H
  const int outcome =
      Highs_amd_order(size, starts.data(), rows.data(), order.data(), nullptr, nullptr, nullptr, nullptr);
#else
  const int outcome = amd_order(size, starts.data(), rows.data(), order.data(), nullptr, nullptr);
#endif
  if (outcome < AMD_OK) throw std::bad_alloc();
  order.pop_back();
  return order;
}

}  // namespace seawall
