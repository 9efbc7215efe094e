#include <numeric>

#include "property/dice.hpp"
#include "provers/models.hpp"

namespace seawall {
namespace {

// A battery alone meets each swing of the load, and either charges or discharges. A last period settles what it holds,
// at a price of 1 either way. Swings cost `wear` for each unit.
Model battery(const std::vector<double>& swings, int budget, double room, double wear = 0) {
  const int periods = static_cast<int>(swings.size());
  Model model;
  const auto up = model.uncertain("up", periods, binary);
  const auto down = model.uncertain("down", periods, binary);
  const auto charging = model.recourse("charging", periods, binary);
  const auto charge = model.recourse("charge", periods);
  const auto discharge = model.recourse("discharge", periods);
  const auto stored = model.recourse("stored", periods + 1, {.lower = -room, .upper = room});
  const Variable settled = model.recourse("settled");
  model.uncertainty(sum(up) + sum(down) <= budget);
  model.require(stored[0] == 0);
  for (int t = 0; t < periods; ++t) {
    model.uncertainty(up[t] + down[t] <= 1);
    model.require(charge[t] <= 100 * charging[t]);
    model.require(discharge[t] + 100 * charging[t] <= 100);
    model.require(discharge[t] - charge[t] == swings[t] * (up[t] - down[t]));
    model.require(stored[t + 1] == stored[t] + 0.5 * charge[t] - 2 * discharge[t]);
  }
  model.require(settled >= stored[periods]);
  model.require(settled + stored[periods] >= 0);
  model.minimize(settled + wear * (sum(charge) + sum(discharge)));
  return model;
}

TEST(BinaryPolicyProver, ProvesWhatNoHeldSwitchesServe) {
  const Model model = battery(std::vector<double>(30, 3), 8, 50);
  EXPECT_EQ(ProverTrial(model).run("sparse_policy").guarantee, infinity);
  const double guarantee = ProverTrial(model).run("binary_policy").guarantee;
  EXPECT_GE(guarantee, 48 - ProverTrial::accuracy);
  EXPECT_LE(guarantee, 50);
}

TEST(BinaryPolicyProver, GivesNothingWhereTheStoreMayRunOut) {
  const Proven proven = ProverTrial(battery(std::vector<double>(30, 3), 8, 47)).run("binary_policy");
  EXPECT_TRUE(proven.applies);
  EXPECT_EQ(proven.guarantee, infinity);
}

// A switch that followed a fraction would be no switch.
TEST(BinaryPolicyProver, LeavesContinuousScenariosAlone) {
  Model model;
  const Variable swing = model.uncertain("swing", {.upper = 1});
  const Variable on = model.recourse("on", binary);
  const Variable output = model.recourse("output");
  model.require(output == swing);
  model.require(output <= on);
  model.require(output >= 0.9 * on);
  model.minimize(output);
  EXPECT_FALSE(ProverTrial(model).run("binary_policy").applies);
}

TEST(BinaryPolicyProver, CoversTheLargestSwingsWhereverTheyFit) {
  for (std::uint32_t seed = 0; seed < 20; ++seed) {
    SCOPED_TRACE(seed);
    tiny::Dice dice(seed);
    std::vector<double> swings(dice.roll(3, 9));
    for (double& swing : swings) swing = dice.roll(1, 9);
    const int budget = dice.roll(1, 3);
    const double room = dice.roll(20, 50);
    const double wear = dice.roll(0, 3);
    const double guarantee = ProverTrial(battery(swings, budget, room, wear)).run("binary_policy").guarantee;
    std::ranges::sort(swings, std::greater());
    const double drawn = std::reduce(swings.begin(), swings.begin() + budget);
    EXPECT_GE(guarantee, 2 * drawn > room ? infinity : (2 + wear) * drawn - ProverTrial::accuracy);
    EXPECT_EQ(guarantee < infinity, 2 * drawn <= room);
  }
}

}  // namespace
}  // namespace seawall
