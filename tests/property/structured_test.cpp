// Structured models in disguise, against the extensive form. SEAWALL_SEEDS=FIRST:COUNT runs other seeds.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>

#include "io/lp_reader.hpp"
#include "paths.hpp"
#include "property/dice.hpp"
#include "property/disguises.hpp"
#include "seawall/seawall.hpp"

namespace seawall {
namespace {

void expect_optimum_of(const tiny::Disguised& disguised, double optimum, const Path& path, int threads) {
  const std::string text = tiny::lp_text(disguised.model, disguised.units);
  SCOPED_TRACE(text);
  Result result;
  try {
    result = solve_on(declare_stages(read_lp(text, "structured.lp"), {}), {.threads = threads}, path);
  } catch (const InputError& error) {
    constexpr double must_be_held = 1e8;
    ASSERT_GT(std::abs(disguised.model.constant), must_be_held * std::max(1.0, std::abs(optimum))) << error.what();
    ASSERT_THAT(error.what(), testing::HasSubstr("of the objective cancels"));
    return;
  } catch (const SolverError& error) {
    FAIL() << error.what();
  }
  ASSERT_EQ(to_string(result.status), optimum < infinity ? "optimal" : "infeasible");
  if (optimum == infinity) return;
  const double unit = disguised.model.maximize ? -disguised.units.cost : disguised.units.cost;
  const double slack = 1e-3 + 1e-6 * std::abs(optimum);
  EXPECT_LE(result.bound.value_or(NAN) / unit, optimum + slack);
  EXPECT_GE(result.objective.value_or(NAN) / unit, optimum - slack);
}

bool is_penalty(tiny::Disguise one) { return one == tiny::Disguise::steep || one == tiny::Disguise::served; }

class StructuredModels : public testing::TestWithParam<int> {};

// A seed is one model of the family in two guises: one disguise alone, and two at once.
TEST_P(StructuredModels, KeepTheirOptimumInDisguise) {
  const auto [first, count] = tiny::seeds();
  for (std::uint32_t seed = first; seed < first + count; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const std::uint32_t own_seed = 4 * seed + GetParam();
    const tiny::Structured plain = tiny::random_structured(static_cast<tiny::Family>(GetParam()), own_seed);
    const double optimum = tiny::extensive_optimum(plain);
    tiny::Dice dice(own_seed);
    const auto any = [&] { return static_cast<tiny::Disguise>(dice.roll(0, tiny::disguises - 1)); };
    const auto in_turn = static_cast<tiny::Disguise>(own_seed % tiny::disguises);
    for (std::vector<tiny::Disguise> wanted : {std::vector{in_turn}, {any(), any()}}) {
      // A penalty would give an infeasible model an optimum.
      if (optimum == infinity) std::erase_if(wanted, is_penalty);
      SCOPED_TRACE("disguises " + testing::PrintToString(wanted));
      // With no size counted as small, these take the paths of models that are far larger.
      const Path path{.is_large = dice.chance(50)};
      SCOPED_TRACE(path.is_large ? "as a large model" : "as usual");
      expect_optimum_of(tiny::disguise(plain, wanted, own_seed), optimum, path, dice.roll(1, 2));
    }
  }
}

// As when the objective is the excess over a budget. The gap is then absolute, and the usual prices look steep.
TEST_P(StructuredModels, KeepAnOptimumThatAConstantBringsToZero) {
  const auto [first, count] = tiny::seeds();
  for (std::uint32_t seed = first; seed < first + count; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const std::uint32_t own_seed = 4 * seed + GetParam();
    tiny::Structured plain = tiny::random_structured(static_cast<tiny::Family>(GetParam()), own_seed);
    const double optimum = tiny::extensive_optimum(plain);
    if (optimum == infinity) continue;
    plain.model.constant -= optimum;
    tiny::Disguised in_cents = tiny::disguise(plain, {}, own_seed);
    in_cents.units.cost = 100;
    expect_optimum_of(in_cents, 0, {}, 1 + static_cast<int>(seed % 2));
  }
}

INSTANTIATE_TEST_SUITE_P(Families, StructuredModels, testing::Range(0, 4));

}  // namespace
}  // namespace seawall
