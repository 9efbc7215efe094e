// Compares the solver with a brute force on random tiny models. SEAWALL_SEEDS=FIRST:COUNT runs other seeds.
#include <gtest/gtest.h>

#include <cmath>
#include <filesystem>
#include <random>
#include <string>

#include "faulty_backend.hpp"
#include "io/lp_reader.hpp"
#include "paths.hpp"
#include "property/brute_force.hpp"
#include "property/dice.hpp"
#include "property/disguises.hpp"
#include "provers/prover.hpp"
#include "seawall/seawall.hpp"

namespace seawall {
namespace {

Path path_for(std::uint32_t seed) {
  Path path;
  if (seed % 3 == 1) path.provers = {"level"};
  if (seed % 3 == 2) path.provers = {std::string(all_provers()[seed / 3 % all_provers().size()].name), "level"};
  path.only_ccg = seed % 3 == 1;
  if (seed % 2 == 1) path.is_large = true;
  return path;
}

// With the x that has no upper bound raised by 5,000.
double best_far_out(tiny::Model model) {
  for (tiny::Variable& variable : model.variables) {
    if (variable.kind != tiny::Kind::x || !variable.hides_upper) continue;
    variable.lower += 5000;
    variable.upper += 5000;
  }
  return tiny::best_on_grid(model);
}

class Trial {
 public:
  Trial(const tiny::Model& model, tiny::Units units) : Trial(model, std::move(units), model) {}
  /// What is `written` may have more variables and rows at its end, which change no cost.
  Trial(const tiny::Model& model, tiny::Units units, const tiny::Model& written)
      : tiny_(&model),
        units_(std::move(units)),
        text_(tiny::lp_text(written, units_)),
        model_(declare_stages(read_lp(text_, "tiny.lp"), {})) {}

  void expect_solved(double best_on_grid, const Options& options, const Path& path) const {
    Result result;
    try {
      do {
        result = solve_on(model_, options, path);
      } while (result.status == Status::iteration_limit && result.iterations.size() < 100);
    } catch (const InputError& error) {
      if (may_gain_without_end(error) || has_free_decision(error, best_on_grid)) return;
      // Costs can bound a variable only by way of some admissible decision.
      EXPECT_EQ(best_on_grid, infinity) << error.what();
      EXPECT_NE(std::string(error.what()).find("no admissible decision was found"), std::string::npos) << error.what();
      return;
    }
    if (result.status == Status::infeasible) {
      EXPECT_EQ(best_on_grid, infinity);
      expect_explained(result);
    } else if (result.status == Status::unbounded) {
      expect_unbounded(result);
    } else {
      const bool may_stop = options.method == Method::approximate && result.status == Status::approximate;
      EXPECT_TRUE(result.status == Status::optimal || may_stop) << to_string(result.status);
      expect_enclosed(result, best_on_grid);
      expect_evaluated(result);
    }
  }

  /// Every bound lies on its side of the optimum, and insights do not change that optimum.
  void expect_bounded(double best_on_grid, std::uint32_t seed) const {
    const Options options = random_insights(seed);
    std::vector<Bound> bounds;
    Result result;
    try {
      bounds = model_.bounds(options);
      result = model_.solve({.threads = 1});
    } catch (const InputError& error) {
      EXPECT_TRUE(best_on_grid == infinity || may_gain_without_end(error) || has_free_decision(error, best_on_grid))
          << error.what();
      return;
    }
    const double least = result.status == Status::infeasible ? infinity
                         : result.bound                      ? as_cost(*result.bound)
                                                             : -infinity;
    for (const Bound& bound : bounds) {
      EXPECT_EQ(bound.note.find("MIP solver"), std::string::npos) << bound.name << ": " << bound.note;
      const bool relaxes = (bound.side == Side::lower) != tiny_->maximize;
      if (bound.note == "infeasible, and so is the model") {
        EXPECT_EQ(best_on_grid, infinity) << bound.name;
      } else if (bound.value && relaxes) {
        EXPECT_LE(as_cost(*bound.value), best_on_grid + slack(best_on_grid)) << bound.name;
      } else if (bound.value) {
        EXPECT_GE(as_cost(*bound.value) + slack(as_cost(*bound.value)), least) << bound.name;
      }
    }
    expect_solved(best_on_grid, options, path_for(seed));
  }

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  [[nodiscard]] double as_cost(double value) const { return (tiny_->maximize ? -value : value) / units_.cost; }
  static double slack(double cost) { return 1e-4 + 1e-6 * std::abs(cost); }

  [[nodiscard]] bool may_gain_without_end(const InputError& error) const {
    const auto may_gain = [&](const tiny::Term& term) {
      const tiny::Variable& variable = tiny_->variables[term.first];
      return variable.upper == tiny::unlimited &&
             (term.coefficient < 0 || term.second != tiny::none || variable.lower == -tiny::unlimited);
    };
    return std::string(error.what()).find("gains without end") != std::string::npos &&
           std::ranges::any_of(tiny_->cost, may_gain);
  }

  // The recourse may earn back all that an x costs, and then nothing bounds it.
  [[nodiscard]] bool has_free_decision(const InputError& error, double best_on_grid) const {
    return std::string(error.what()).find("neither rows nor costs bound") != std::string::npos &&
           std::ranges::any_of(tiny_->variables, &tiny::Variable::hides_upper) &&
           best_far_out(*tiny_) <= best_on_grid + slack(best_on_grid);
  }

  // At a cost of zero the gap is absolute, and in large units that is finer than the tolerance on the rows.
  [[nodiscard]] bool is_beyond_arithmetic(const Result& result, double cost) const {
    return result.status == Status::stalled && std::abs(cost) < slack(0) && units_.cost >= 1e3 &&
           !result.notes.empty() && result.notes.back().find("of the objective cancels") != std::string::npos;
  }

  // The mappings are as likely to leave the set as not.
  [[nodiscard]] Options random_insights(std::uint32_t seed) const {
    std::mt19937 random(seed);
    const auto any_of = [&](Stage stage) {
      std::vector<Variable> some = model_.variables();
      std::erase_if(some, [&](const Variable& variable) { return variable.stage() != stage; });
      return some.at(random() % some.size());
    };
    Options options{.time_limit = 60, .threads = 1, .split = {any_of(Stage::uncertain).name()}};
    for (int count = 0; count < 2; ++count) {
      const Variable u = any_of(Stage::uncertain);
      const Variable x = any_of(Stage::first_stage);
      const double slope = static_cast<double>(random() % 4) * (random() % 2 == 0 ? 0.5 : -1);
      options.mappings.push_back({u == static_cast<double>(random() % 3) + slope * x});
    }
    return options;
  }

  // With the variables that have no upper bound raised by `push`.
  [[nodiscard]] double worst_case_of(const Result& result, double push = 0, double tolerance = 1e-6) const {
    std::vector<double> point;
    for (const Variable& variable : model_variables()) {
      const bool decided = variable.stage() == Stage::first_stage;
      const double shift = tiny_->variables[point.size()].hides_upper ? push : 0;
      point.push_back(decided ? result[variable] / units_.variables[point.size()] + shift : 0);
    }
    return tiny::worst_case(*tiny_, point, tolerance);
  }

  // In the tiny model's order, which is not the file's.
  [[nodiscard]] std::vector<Variable> model_variables() const {
    const ModelData& data = ModelData::of(model_);
    std::vector<Variable> variables;
    for (const tiny::Variable& variable : tiny_->variables)
      variables.push_back(data.variables[data.column_by_name.at(variable.name)]);
    return variables;
  }

  void expect_explained(const Result& result) const {
    EXPECT_EQ(result.notes.back().find("each breaks"), std::string::npos) << "no reason is given";
    for (const auto& [scenario, decision] : result.defeats) {
      if (decision.empty()) continue;
      EXPECT_EQ(model_.respond(decision, scenario).notes.size(), 1)
          << "a scenario is outside the set, or has a recourse";
      EXPECT_EQ(model_.respond(decision, scenario).status, Status::infeasible);
    }
  }

  void expect_unbounded(const Result& result) const {
    const double here = worst_case_of(result);
    EXPECT_LT(here, infinity);
    if (here > -infinity) {
      EXPECT_LT(worst_case_of(result, 2000), worst_case_of(result, 1000) - 1);
    }
  }

  // No decision on the grid beats the bound, and no scenario beats the guarantee.
  void expect_enclosed(const Result& result, double best_on_grid) const {
    for (const Iteration& iteration : result.iterations) {
      if (iteration.bound) {
        EXPECT_LE(as_cost(*iteration.bound), best_on_grid + slack(best_on_grid));
      }
    }
    if (!result.objective) return;
    const double guarantee = as_cost(*result.objective);
    EXPECT_LE(worst_case_of(result), guarantee + slack(guarantee));
  }

  void expect_evaluated(const Result& result) const {
    if (!result.objective) return;
    Result evaluated;
    try {
      evaluated = model_.evaluate(result.first_stage, {.time_limit = 60, .threads = 1});
    } catch (const InputError& error) {
      // It may meet such a scenario where the solve did not.
      EXPECT_TRUE(may_gain_without_end(error) && tiny::may_gain_without_end(*tiny_)) << error.what();
      return;
    }
    const double truth = worst_case_of(result);
    ASSERT_TRUE(evaluated.status == Status::optimal || is_beyond_arithmetic(evaluated, truth))
        << to_string(evaluated.status) << " from evaluate";
    // A response that misses a row by between 1e-7 and 1e-6 rightly counts as infeasible, and the cost may jump there.
    const double least = as_cost(evaluated.bound.value_or(NAN));
    const double strict = least <= truth + 10 * slack(truth) ? truth : worst_case_of(result, 0, 1e-7);
    const double most = strict < infinity ? strict : truth;
    EXPECT_LE(least, most + 10 * slack(most)) << "from evaluate";
    EXPECT_GE(as_cost(evaluated.objective.value_or(NAN)), truth - slack(truth)) << "from evaluate";
  }

  const tiny::Model* tiny_;
  tiny::Units units_;
  std::string text_;
  Model model_;
};

bool has_floor(const tiny::Model& model, double best_on_grid) {
  return std::isfinite(best_on_grid) && best_far_out(model) >= best_on_grid;
}

void expect_solved_with_cancelling_terms(const tiny::Model& model, double best_on_grid, int threads, std::uint32_t seed,
                                         std::uint32_t own_seed) {
  tiny::Dice dice(own_seed);
  tiny::Model written = model;
  (dice.chance(50) ? tiny::add_fine : tiny::add_served_load)(written, std::pow(10.0, dice.roll(3, 8)));
  const Trial trial(model, tiny::random_units(written, 0, own_seed), written);
  SCOPED_TRACE("seed " + std::to_string(seed) + ", with terms that cancel\n" + trial.text());
  EXPECT_NO_THROW(trial.expect_solved(best_on_grid, {.time_limit = 60, .threads = threads}, path_for(seed)));
}

using ModelClass = std::tuple<tiny::Recourse, tiny::Set, tiny::Dependence, bool>;
class RandomModels : public testing::TestWithParam<ModelClass> {};

TEST_P(RandomModels, AgreeWithBruteForce) {
  const auto [recourse, set, dependence, products] = GetParam();
  const auto [first, count] = tiny::seeds();
  for (std::uint32_t seed = first; seed < first + count; ++seed) {
    const std::uint32_t salt = 24 * static_cast<int>(recourse) + 8 * static_cast<int>(set) +
                               2 * static_cast<int>(dependence) + (products ? 1 : 0);
    const tiny::Model model = tiny::random_model(
        {.recourse = recourse, .set = set, .dependence = dependence, .products = products}, 100 * seed + salt);
    const double best_on_grid = tiny::best_on_grid(model);
    const int threads = (seed / 2 + salt / 2) % 2 == 0 ? 1 : 2 + 2 * static_cast<int>(salt % 2);
    if ((seed + salt) % 3 == 0)
      expect_solved_with_cancelling_terms(model, best_on_grid, threads, seed, 100 * seed + salt);
    for (const int decades : {0, 4}) {
      tiny::Units units = tiny::random_units(model, decades, 100 * seed + salt);
      // People write a huge bound for none. Where the cost has no floor, that would change the answer.
      if (decades > 0 && seed % 4 >= 2 && has_floor(model, best_on_grid)) units.no_bound = seed % 4 == 2 ? 1e6 : 1e9;
      const Trial trial(model, units);
      SCOPED_TRACE("seed " + std::to_string(seed) + ", decades " + std::to_string(decades) + "\n" + trial.text());
      Options options{.time_limit = 60, .threads = threads, .start = static_cast<Start>(seed % 5)};
      EXPECT_NO_THROW(trial.expect_solved(best_on_grid, options, path_for(seed)));
      if (decades == 0 && (seed + salt) % 2 == 0) {
        EXPECT_NO_THROW(trial.expect_bounded(best_on_grid, 100 * seed + salt)) << "with bounds";
      } else if (decades == 0) {
        // Once more, with one false answer from the back end, and with a new start from the checkpoint at each
        // iteration.
        Options troubled = options;
        troubled.backend = std::make_shared<FaultyBackend>(all_faults.at(3 + seed / 2 % 2), 1 + (7 * seed + salt) % 40);
        troubled.iteration_limit = 1;
        troubled.checkpoint = "checkpoint-" + std::to_string(100 * seed + salt);
        std::filesystem::remove(troubled.checkpoint);
        EXPECT_NO_THROW(trial.expect_solved(best_on_grid, troubled, path_for(seed))) << "with trouble";
        std::filesystem::remove(troubled.checkpoint);
      }
      if (recourse != tiny::Recourse::integer) continue;
      options.method = Method::approximate;
      EXPECT_NO_THROW(trial.expect_solved(best_on_grid, options, path_for(seed))) << "approximately";
    }
  }
}

std::string class_name(const testing::TestParamInfo<ModelClass>& info) {
  const auto [recourse, set, dependence, products] = info.param;
  const auto word = [](auto choice, const std::vector<std::string>& words) {
    return words.at(static_cast<std::size_t>(choice));
  };
  return word(recourse, {"lp", "mip", "static"}) + word(set, {"_polytope", "_integer", "_mixed"}) +
         word(dependence, {"_fixed", "_rhs", "_lhs", "_continuous"}) + (products ? "_products" : "");
}

INSTANTIATE_TEST_SUITE_P(EveryClass, RandomModels,
                         testing::Combine(testing::Values(tiny::Recourse::linear, tiny::Recourse::integer,
                                                          tiny::Recourse::absent),
                                          testing::Values(tiny::Set::polytope, tiny::Set::integer, tiny::Set::mixed),
                                          testing::Values(tiny::Dependence::fixed, tiny::Dependence::right,
                                                          tiny::Dependence::left, tiny::Dependence::continuous),
                                          testing::Bool()),
                         class_name);

}  // namespace
}  // namespace seawall
