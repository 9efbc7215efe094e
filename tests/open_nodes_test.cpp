#include "methods/branch_and_price/open_nodes.hpp"

#include "support.hpp"

namespace seawall {
namespace {

using enum OpenNodes::Worker;

TEST(OpenNodes, ANodeThatAWorkerHoldsStillCountsInTheBoundAndTheCheckpoint) {
  OpenNodes nodes;
  nodes.hold(leader, {}, Node{.bound = 5});
  nodes.hold(leader, {}, Node{.bound = 3});
  EXPECT_EQ(nodes.take(helper, 4).value_or(Node{}).bound, 3);
  EXPECT_FALSE(nodes.take(leader, 4));
  EXPECT_TRUE(nodes.has_work(4));
  EXPECT_EQ(nodes.bound(), 3);
  EXPECT_EQ(nodes.all().size(), 2U);
  nodes.raise_bound(helper, 6);
  nodes.release(helper);
  EXPECT_FALSE(nodes.has_work(4));
  EXPECT_EQ(nodes.bound(), 5);
}

TEST(OpenNodes, ForgetsOnlyWhatCannotBeatTheIncumbent) {
  OpenNodes nodes;
  nodes.set_incumbent(7);
  nodes.hold(helper, Node{.bound = 6}, Node{.bound = 8});
  nodes.stall(helper);
  EXPECT_FALSE(nodes.has_work(7));
  EXPECT_EQ(nodes.all().size(), 1U);
  EXPECT_EQ(nodes.bound(), 6);
}

}  // namespace
}  // namespace seawall
