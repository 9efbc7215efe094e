// Facility models too large for the brute force. Polishing, implied bounds and policies must agree with the extensive
// form, in which every scenario has its own copy of the recourse.
#include <bit>
#include <random>

#include "paths.hpp"
#include "support.hpp"

namespace seawall {
namespace {

constexpr int sites = 6;

class Facilities {
 public:
  Facilities(std::uint32_t seed, bool tents) : random_(seed), tents_(tents) {
    for (int i = 0; i < sites; ++i) {
      demand_.push_back(draw(10, 40));
      distance_.emplace_back();
      for (int j = 0; j < sites; ++j) distance_.back().push_back(i == j ? 0 : draw(1, 9));
      opening_.push_back(draw(40, 160));
    }
  }

  /// An open site draws extra demand, and at two sites at most it draws three times as much.
  Model robust() {
    Model model = first_stage();
    const auto bold = model.uncertain("bold", sites, binary);
    const auto drawn = model.uncertain("drawn", sites);
    model.uncertainty(sum(bold) <= 2);
    for (int i = 0; i < sites; ++i) model.uncertainty(drawn[i] <= 5 * open_[i] + 10 * open_[i] * bold[i]);
    model.uncertainty(sum(drawn) <= sum(size_));
    model.minimize(dot(opening_, open_) + sum(size_) + add_recourse(model, {drawn.begin(), drawn.end()}, ""));
    return model;
  }

  /// The cap on the total is slack wherever the recourse is feasible.
  Model extensive() {
    Model model = first_stage();
    const Variable worst = model.first_stage("worst");
    for (unsigned bold = 0; bold < 1U << unsigned{sites}; ++bold) {
      if (std::popcount(bold) != 2) continue;
      std::vector<Expression> drawn;
      drawn.reserve(sites);
      for (unsigned i = 0; i < sites; ++i) drawn.push_back((5 + 10 * ((bold >> i) & 1U)) * open_[i]);
      model.require(worst >= add_recourse(model, drawn, std::to_string(bold)));
    }
    model.minimize(dot(opening_, open_) + sum(size_) + worst);
    return model;
  }

 private:
  double draw(int least, int most) { return least + static_cast<int>(random_() % (most - least + 1)); }

  Model first_stage() {
    Model model;
    open_ = model.first_stage("open", sites, binary);
    size_ = model.first_stage("size", sites);
    for (int j = 0; j < sites; ++j) model.require(size_[j] <= 150 * open_[j]);
    return model;
  }

  Expression add_recourse(Model& model, const std::vector<Expression>& drawn, const std::string& copy) {
    const Variable tent = model.recourse("tent" + copy, {.upper = tents_ ? 1.0 : 0.0, .integer = true});
    Expression cost = 25 * tent;
    std::vector<Expression> load(sites);
    for (int i = 0; i < sites; ++i) {
      const auto ship = model.recourse("ship" + copy + "_" + std::to_string(i), sites);
      model.require(sum(ship) >= demand_[i] + drawn[i]);
      cost += dot(distance_[i], ship);
      for (int j = 0; j < sites; ++j) load[j] += ship[j];
    }
    for (int j = 0; j < sites; ++j) model.require(load[j] <= size_[j] + (j == 0 ? 20 : 0) * tent);
    return cost;
  }

  std::mt19937 random_;
  bool tents_;
  std::vector<double> demand_;
  std::vector<double> opening_;
  std::vector<std::vector<double>> distance_;
  std::vector<Variable> open_;
  std::vector<Variable> size_;
};

class TunedPath : public testing::TestWithParam<int> {};

TEST_P(TunedPath, AgreesWithTheExtensiveForm) {
  const int seed = GetParam();
  Facilities facilities(seed, seed % 2 == 1);
  const double optimum = objective(facilities.extensive().solve({.gap = 1e-7}));
  const Model model = facilities.robust();
  Path path{.is_large = true};
  if (seed % 4 >= 2) path.provers = {"dense_policy", "level"};
  expect_optimum(solve_on(model, {}, path), optimum);

  const Result rough = model.solve({.method = Method::approximate});
  EXPECT_LE(bound(rough), optimum + 1e-4);
  EXPECT_GE(rough.objective.value_or(infinity), optimum - 1e-4);
}

INSTANTIATE_TEST_SUITE_P(Seeds, TunedPath, testing::Range(0, 4));

}  // namespace
}  // namespace seawall
