// The model of depots.lp, written in C++.
#include <iostream>
#include <seawall/seawall.hpp>

// NOLINTNEXTLINE(bugprone-exception-escape): an error may as well end so small a program
int main() {
  seawall::Model model;
  const auto open = model.first_stage("open", 2, seawall::binary);
  const auto stock = model.first_stage("stock", 2);
  const auto north = model.uncertain("north", {.upper = 25});
  const auto south = model.uncertain("south", {.upper = 20});
  const auto to_north = model.recourse("to_north", 2);
  const auto to_south = model.recourse("to_south", 2);

  model.uncertainty(north + south <= 30);
  for (int depot = 0; depot < 2; ++depot) {
    model.require(stock[depot] <= 100 * open[depot]);
    model.require(to_north[depot] + to_south[depot] <= stock[depot]);
  }
  model.require(sum(to_north) >= 40 + north);
  model.require(sum(to_south) >= 35 + south);
  model.minimize(dot({90, 60}, open) + dot({2, 3}, stock) + dot({1, 4}, to_north) + dot({5, 1}, to_south));

  const seawall::Result result = model.solve({.gap = 1e-6});
  if (!result.objective) return 1;
  std::cout << "At most " << *result.objective << ", with stocks of " << result[stock[0]] << " and " << result[stock[1]]
            << '\n';
}
