#include <map>

#include "support.hpp"

namespace seawall {
namespace {

std::map<std::string, Bound> bounds_of(const Model& model, const Options& options = {}) {
  std::map<std::string, Bound> by_name;
  for (const Bound& bound : model.bounds(options)) by_name[bound.name] = bound;
  return by_name;
}

void expect_bound(const Bound& bound, Side side, double value) {
  EXPECT_EQ(bound.side, side) << bound.name;
  EXPECT_NEAR(bound.value.value_or(NAN), value, 1.01e-4 * std::max(1.0, std::abs(value)))
      << bound.name << ": " << bound.note;
}

// One of two storms may strike, or both by three quarters in the relaxed set. A crew repairs 4, and a pump 3.
constexpr const char* storms = R"(\ @uncertain storm_* rain
\ @recourse crews mend_*
min 5 pump + 3 crews + mend_1 + mend_2
st
 few: 4 storm_1 + 4 storm_2 <= 6
 first: mend_1 - 6 storm_1 >= 0
 second: mend_2 - 4 storm_2 - rain >= 1
 staff: 4 crews + 3 pump - mend_1 - mend_2 >= 0
bounds
 rain <= 2
general
 crews
binary
 pump storm_1 storm_2
end)";

TEST(Bounds, EachHasItsOwnValue) {
  const Model model = from_text(storms);
  expect_optimum(model.solve(), 9 + 3 * 3);
  const auto bounds = bounds_of(model, {.mappings = {parse_mapping("storm_2 = 1 - pump", model)}});
  expect_bound(bounds.at("w_R"), Side::lower, 1 + 3);
  expect_bound(bounds.at("relaxed_recourse"), Side::lower, 9 * 1.75);
  expect_bound(bounds.at("relaxed_first_stage_and_recourse"), Side::lower, 9 * 1.75);
  expect_bound(bounds.at("split"), Side::lower, 3 + 3);
  expect_bound(bounds.at("mappings"), Side::lower, 7 + 2 * 3);
  expect_bound(bounds.at("relaxed_set"), Side::upper, 11 + 3 * 3);
  expect_bound(bounds.at("affine_policy"), Side::upper, 11 + 3 * 3);
  expect_bound(bounds.at("static_policy"), Side::upper, 13 + 4 * 3);
  expect_bound(bounds_of(model, {.split = {"rain"}}).at("split"), Side::lower, 7 + 2 * 3);
}

TEST(Bounds, SidesAreInTheModelsOwnSense) {
  const auto bounds =
      bounds_of(from_text("\\ @uncertain u\n\\ @recourse y\nmax y\nst\ny - u <= 1\nbounds\nu <= 2\nend"));
  expect_bound(bounds.at("w_R"), Side::upper, 3);
  expect_bound(bounds.at("affine_policy"), Side::lower, 1);
  EXPECT_EQ(bounds.at("relaxed_set").value, std::nullopt);
}

TEST(Bounds, TheRelaxedSetAdmitsNoDecisionThatLeavesTheSetEmpty) {
  const Model gapped =
      from_text("\\ @uncertain u\n\\ @set half\nmin u - 10 x\nst\nhalf: 0 <= 4 u - x <= 0.5\nbinary\nu x\nend");
  expect_optimum(gapped.solve(), 0);
  expect_bound(bounds_of(gapped).at("relaxed_set"), Side::upper, 0.125);
}

TEST(Bounds, AMappingMayLeaveTheSet) {
  // The guard is best, and with it the mapped scenario cannot happen.
  const Model model =
      from_text("\\ @uncertain u\n\\ @set calm\nmin 2 guard + u\nst\ncalm: u + 9 guard <= 10\nbinary\nguard\nend");
  for (const char* text : {"u = 10", "u = 5 + 20 guard", "u = -1"}) {
    const Options options{.mappings = {parse_mapping(text, model)}};
    EXPECT_LE(bounds_of(model, options).at("mappings").value.value_or(NAN), 3) << text;
    expect_optimum(model.solve(options), 3);
  }
  const Options both{.mappings = {parse_mapping("u = 10", model), parse_mapping("u = guard", model)}};
  expect_bound(bounds_of(model, both).at("mappings"), Side::lower, 3);
}

TEST(Bounds, AMappingMayHoldADecisionThatOnlyARowBounds) {
  const Model model = from_text(
      "\\ @uncertain u\n\\ @recourse y\nmin x + 3 y\nst\nx <= 3\ny + x - u >= 0\nbounds\nu <= 4\ngeneral\nx\nend");
  const Options options{.mappings = {parse_mapping("u = 1 - x", model)}};
  expect_bound(bounds_of(model, options).at("mappings"), Side::lower, 1);
  expect_optimum(model.solve(options), 6);
}

TEST(Bounds, WhatDoesNotExistSaysWhy) {
  const std::string product = "\\ @uncertain u\nmin 3 x + [ -8 x * u ] / 2\nbounds\n-1 <= u <= 2\n";
  EXPECT_THAT(bounds_of(from_text(product + "end")).at("w_R").note, HasSubstr("unbounded factor"));
  EXPECT_NEAR(bounds_of(from_text(product + "x <= 1\nend")).at("w_R").value.value_or(NAN), -5, 1e-3);
  EXPECT_THAT(bounds_of(read(example("induced-demand.lp"))).at("affine_policy").note,
              HasSubstr("depends on the decision"));
  for (const auto& [name, bound] : bounds_of(from_text(storms), {.time_limit = 0}))
    EXPECT_EQ(bound.value, std::nullopt) << name;
}

TEST(Bounds, BadInsightsAreRefused) {
  const Model model = from_text(storms);
  const auto fault = [&](const char* text) {
    return refusal([&] { return model.bounds({.mappings = {parse_mapping(text, model)}}); });
  };
  EXPECT_THAT(fault("rain = storm_1"), HasSubstr("one uncertain variable"));
  EXPECT_THAT(fault("rain = crews"), HasSubstr("one uncertain variable"));
  EXPECT_THAT(fault("rain = 2 pmup"), HasSubstr("no variable pmup"));
  EXPECT_THAT(fault("rain <= 2"), HasSubstr("rain <"));
  EXPECT_THAT(fault("rain = 1, storm_1 = 1"), HasSubstr("not one equation"));
  EXPECT_THAT(refusal([&] { return model.solve({.split = {"pump"}}); }), HasSubstr("no uncertain variable"));
}

TEST(Bounds, ASolveStartsFromThem) {
  const Model model = from_text(storms);
  const Result mapped = model.solve({.mappings = {parse_mapping("storm_1 = 1; rain = 2", model)}});
  expect_optimum(mapped, 18);
  EXPECT_EQ(mapped.iterations.size(), 1);
  const Result split = model.solve({.split = {"rain"}});
  expect_optimum(split, 18);
  const auto proven =
      std::ranges::find_if(split.iterations, [](const Iteration& step) { return step.objective.has_value(); });
  EXPECT_NEAR(proven->bound.value_or(NAN), 13, 1e-3);
}

}  // namespace
}  // namespace seawall
