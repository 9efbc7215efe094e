#include "provers/models.hpp"

namespace seawall {
namespace {

TEST(CoverProver, FindsAWorstCaseInsideTheSet) { expect_proves("cover", half_a_truck(), 5); }

TEST(CoverProver, FindsAGapBetweenTwoResponses) {
  Model model = half_a_truck();
  model.require(model.variables().front() <= 4.9);
  expect_defeats("cover", model);
}

TEST(CoverProver, LeavesAnLpRecourse) { EXPECT_FALSE(ProverTrial(weighted_budget()).run("cover").applies); }

}  // namespace
}  // namespace seawall
