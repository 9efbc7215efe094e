// Decisions as other solvers hand them over: on the edge of feasibility, or a tolerance beyond it.
#include "support.hpp"

namespace seawall {
namespace {

TEST(GivenDecision, ARobustRowThatLosesItsUncertaintyStillCounts) {
  const Model model = from_text(
      "min 2 wind + sun\nst\nyield: 4 wind + 3 sun + [ wind * u1 + sun * u2 ] >= 6\nball: [ u1 ^ 2 + u2 ^ 2 ] <= 1\n"
      "bounds\nu1 free\nu2 free\nend",
      {.uncertain = {"u*"}, .robust = {"yield"}});
  const Values nothing{{"wind", 0}, {"sun", 0}};
  const Result result = model.evaluate(nothing);
  EXPECT_EQ(result.status, Status::infeasible);
  EXPECT_THAT(result.notes, Contains(HasSubstr("yield")));
  expect_optimum(model.evaluate({{"wind", 0}, {"sun", 3}}), 3);
}

// At u = 1 the response is 2 - x, which must be at least -1. The worst case of x = 3 is at u = 0: 3 + 1.
TEST(GivenDecision, TheEdgeOfFeasibilityGetsOneOfTwoAnswers) {
  for (const char* cost : {"x + y", "x + [ 2 y ^ 2 ] / 2"}) {
    const Model model =
        from_text(std::string("min ") + cost + "\nst\nx + y + 2 u = 4\nbounds\nx <= 5\n-1 <= y <= 6\nbin\nu\nend",
                  {.uncertain = {"u"}, .recourse = {"y"}});
    expect_optimum(model.evaluate({{"x", 3}}), 4);
    for (int step = 0; step < 28; ++step) {
      const double excess = 1e-9 * std::pow(1.5, step);
      SCOPED_TRACE(excess);
      const Result result = model.evaluate({{"x", 3 + excess}}, {.threads = 1});
      if (result.status != Status::infeasible) expect_optimum(result, 4);
    }
    EXPECT_EQ(model.evaluate({{"x", 3.001}}).status, Status::infeasible);
  }
}

TEST(GivenDecision, ASolversToleranceAtZeroIsNoFault) {
  const Declarations stages{.uncertain = {"u"}, .recourse = {"y"}};
  const Model bounded = from_text("min x + 2 y\nst\nx + y - u >= 0\nbounds\nu <= 3\nend", stages);
  const Model by_row = from_text("min x + 2 y\nst\nx + y - u >= 0\nx >= 0\nbounds\nu <= 3\nx free\nend", stages);
  for (const Model* model : {&bounded, &by_row}) {
    expect_optimum(model->evaluate({{"x", -1e-7}}), 6);
    EXPECT_EQ(model->evaluate({{"x", -1e-4}}).status, Status::infeasible);
  }
  const Model narrow = from_text("min 1e7 x + 2 y\nst\n1e7 x + y - u >= 0\nbounds\nu <= 3\nx <= 1e-7\nend", stages);
  EXPECT_EQ(narrow.evaluate({{"x", -1e-7}}).status, Status::infeasible);
}

}  // namespace
}  // namespace seawall
