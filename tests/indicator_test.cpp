#include "support.hpp"

namespace seawall {
namespace {

TEST(Indicators, WorkInEveryStage) {
  // A guard halves the surge; hiring lifts the cap on buying.
  const Model model = from_text(R"(\ @uncertain surge
\ @recourse buy hire
\ @set calm
min 2 stock + 3 guard + buy + 5 hire
st
 space: guard = 1 -> stock = 1
 calm: guard = 1 -> surge <= 4
 cap: hire = 0 -> buy <= 2
 cover: stock + buy - surge >= 0
 market: buy - surge <= 0
 shed: stock <= 9
bounds
 surge <= 8
binary
 guard hire
end)");
  expect_optimum(model.solve(), 13);
  expect_optimum(model.evaluate({{"stock", 1}, {"guard", 1}}), 5 + 3 + 5);
  expect_optimum(model.evaluate({{"stock", 6}, {"guard", 0}}), 12 + 2);
  EXPECT_THAT(model.evaluate({{"stock", 2}, {"guard", 1}}).notes, Contains(HasSubstr("row space is broken")));
  // Outside the set, the purchase is larger than the set's bounds would ever let it be.
  expect_optimum(model.respond({{"stock", 0}, {"guard", 0}}, {{"surge", 100}}), 105);
}

TEST(Indicators, WhatHasNoBigMIsRefused) {
  const auto fault = [](const std::string& row) {
    return refusal([&] { return from_text("min x\nst\n" + row + "\nbinary\nz\nend").solve(); });
  };
  EXPECT_THAT(fault("a: z = 1 -> x <= 3"), HasSubstr(":3: row a is an indicator, and nothing bounds its variable x"));
  EXPECT_EQ(fault("a: z = 1 -> x >= 3"), "nothing was refused");
  EXPECT_THAT(fault("a: x = 1 -> z <= 0"), HasSubstr("x must be binary"));
  EXPECT_THAT(fault("a: z = 2 -> x >= 3"), HasSubstr("`z = 1 ->`"));
  EXPECT_THAT(fault("a: z = 1 <-> x >= 3"), HasSubstr("<->"));
}

}  // namespace
}  // namespace seawall
