#include "methods/branch_and_price/open_nodes.hpp"

#include "support.hpp"

namespace seawall {
namespace {

constexpr int first_thread = 0;
constexpr int second_thread = 1;

TEST(OpenNodes, ANodeThatAWorkerHoldsStillCountsInTheBoundAndTheCheckpoint) {
  OpenNodes nodes;
  nodes.hold(first_thread, {}, Node{.bound = 5});
  nodes.hold(first_thread, {}, Node{.bound = 3});
  EXPECT_EQ(nodes.take(second_thread, 4).value_or(Node{}).bound, 3);
  EXPECT_FALSE(nodes.take(first_thread, 4));
  EXPECT_TRUE(nodes.has_work(4));
  EXPECT_EQ(nodes.bound(), 3);
  EXPECT_EQ(nodes.all().size(), 2U);
  nodes.hold(second_thread, Node{.bound = 6});
  nodes.release(second_thread);
  EXPECT_FALSE(nodes.has_work(4));
  EXPECT_EQ(nodes.bound(), 5);
}

TEST(OpenNodes, ForgetsOnlyWhatCannotBeatTheIncumbent) {
  OpenNodes nodes;
  nodes.set_incumbent(7);
  nodes.hold(second_thread, Node{.bound = 6}, Node{.bound = 8});
  nodes.stall(second_thread);
  EXPECT_FALSE(nodes.has_work(7));
  EXPECT_EQ(nodes.all().size(), 1U);
  EXPECT_EQ(nodes.bound(), 6);
}

}  // namespace
}  // namespace seawall
