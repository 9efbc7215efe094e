#include "support.hpp"

namespace seawall {
namespace {

using testing::Not;

// Each run takes one iteration, and knows only what the file holds.
Result in_steps(const Model& model, Options options) {
  options.iteration_limit = 1;
  for (std::size_t run = 1;; ++run) {
    Result result = model.solve(options);
    if (result.status != Status::iteration_limit || run == 30) return result;
    EXPECT_EQ(result.iterations.size(), run);
  }
}

TEST(Checkpoint, ASolveInStepsReachesTheSameOptimum) {
  const Scratch scratch;
  for (const std::string name : {"depots.lp", "induced-demand.lp", "maintenance.lp", "unit-commitment.lp"}) {
    SCOPED_TRACE(name);
    const Model model = read(example(name));
    const Result whole = model.solve();
    const Result stepped = in_steps(model, {.checkpoint = scratch.path(name)});
    expect_optimum(stepped, objective(whole));
    EXPECT_EQ(stepped.assumptions, whole.assumptions);
    EXPECT_LE(stepped.iterations.size(), whole.iterations.size() + 1);

    const Result again = model.solve({.checkpoint = scratch.path(name)});
    expect_optimum(again, objective(whole));
    EXPECT_EQ(again.iterations.size(), stepped.iterations.size());
    EXPECT_TRUE(std::ranges::equal(again.first_stage, stepped.first_stage));
    EXPECT_TRUE(std::ranges::equal(again.recourse, stepped.recourse));
    EXPECT_THAT(again.notes, Contains(HasSubstr("resumed from")));
  }
}

// The set grows with a decision that has no bound, and no decision in the first box that is tried is admissible.
TEST(Checkpoint, ASolveInStepsGetsBeyondASearchThatFailed) {
  const Model model = from_text("min x + y\nst\ns: u - 0.1 x <= 90\nx + y - u >= 1\nbounds\ny <= 1\ngen\nx\nend",
                                {.uncertain = {"u"}, .recourse = {"y"}, .set = {"s"}});
  const Scratch scratch;
  const Options options{.iteration_limit = 1, .checkpoint = scratch.path("state.json"), .without = {"reductions"}};
  const auto step = [&] { return model.solve(options); };
  Result result = step();
  for (int steps = 0; steps < 30 && result.status == Status::iteration_limit; ++steps) result = step();
  expect_optimum(result, 101);
}

// A random model, whose optimum is the brute force's. Its x2 evades each scenario of the relaxed start by a hair.
TEST(Checkpoint, ASolveInStepsLeavesAnApproximationThatTailsOff) {
  const Model model = from_text(
      "min 2 + 3 x0 - 2 x1 + 3 y4 + 5 y5 + 8 y6 - 14 y7 + [ -4 x0 * u - 2 y7 * u ] / 2\nst\n2 x0 + x1 + 3 x2 <= 8\n"
      "y5 + y6 + 2 y7 + 3 x1 - x2 + 2 u + [ - y7 * u ] >= 1\n4 y5 - y6 - x2 - 4 u >= 4\n"
      "3 y4 + 2 y5 + 2 y6 + 3 x0 - x2 + [ 2 x0 * u ] >= 2\n2 u + 2 x2 - 4 y7 >= -1\n"
      "bounds\nx2 <= 3\nu <= 1\ny4 <= 6\ny7 <= 2\nbin\nx0 x1 y6\ngen\ny7\nend",
      {.uncertain = {"u"}, .recourse = {"y*"}});
  expect_optimum(in_steps(model, {.start = Start::relaxed, .checkpoint = Scratch().path("saved")}), -3.125);
}

TEST(Checkpoint, ASolveFromASplitResumesToo) {
  const Model model = read(example("induced-demand.lp"));
  const Options options{.iteration_limit = 1, .checkpoint = Scratch().path("saved"), .split = {"bold_west"}};
  Result result;
  for (int run = 0; run < 10 && result.status != Status::optimal; ++run) result = model.solve(options);
  expect_optimum(result, 845);
}

TEST(Checkpoint, TheTextbookMethodResumesOnlyItself) {
  const Model model = read(example("induced-demand.lp"));
  Options options{.method = Method::textbook, .checkpoint = Scratch().path("saved")};
  expect_optimum(in_steps(model, options), 845);
  options.method = Method::exact;
  EXPECT_THAT(refusal([&] { return model.solve(options); }), HasSubstr("another method"));
}

// These files must stay as they are: they stand for those that users have stored.
TEST(Checkpoint, FormatOneStillOpens) {
  const Scratch scratch;
  const std::string path = scratch.write("saved", read_bytes(data("stored/checkpoint-1")));
  const Model model = read(data("stored/model.lp"));
  const Result resumed = model.solve({.iteration_limit = 0, .checkpoint = path});
  EXPECT_EQ(resumed.iterations.size(), 2);
  EXPECT_EQ(bound(resumed), 795);
  EXPECT_EQ(objective(resumed), 920);
  expect_optimum(model.solve({.iteration_limit = 1, .checkpoint = path}), 845);
  expect_optimum(model.evaluate(read_values(data("stored/result-1.json"), model, Stage::first_stage)), 845);
}

TEST(Checkpoint, AStrangeOrDamagedOneIsRefusedAndLeftAlone) {
  const Scratch scratch;
  const std::string good = read_bytes(data("stored/checkpoint-1"));
  const std::string text = read_bytes(data("stored/model.lp"));
  const auto fault = [&](const std::string& bytes, const std::string& lp) {
    const std::string path = scratch.write("saved", bytes);
    const std::string message = refusal([&] { return from_text(lp).solve({.checkpoint = path}); });
    return read_bytes(path) == bytes ? message : "the file was changed";
  };
  const auto replaced = [](std::string whole, const std::string& old, const std::string& part) {
    return whole.replace(whole.rfind(old), old.size(), part);
  };
  EXPECT_THAT(fault(good, replaced(text, "<= 1", "<= 2")), HasSubstr("of another model"));
  EXPECT_THAT(fault(replaced(good, "\"format\":1", "\"format\":2"), text), HasSubstr("newer Seawall"));
  EXPECT_THAT(fault(replaced(good, "920", "820"), text), HasSubstr("damaged"));
  EXPECT_THAT(fault(text, text), HasSubstr("no checkpoint"));
  for (std::size_t length = 0; length < good.size(); length += 37) {
    EXPECT_THAT(fault(good.substr(0, length), text), HasSubstr("damaged"));
  }
  EXPECT_THAT(fault(good, "\\ a new comment\n" + text), Not(HasSubstr("checkpoint")));
}

TEST(Checkpoint, OneThatCannotBeSavedDoesNotEndTheSolve) {
  const Scratch scratch;
  std::filesystem::create_directory(scratch.path("folder"));
  const auto progress = [&](const Progress&) {
    std::filesystem::remove_all(scratch.path("folder"));
    return true;
  };
  const Result result =
      read(example("induced-demand.lp")).solve({.progress = progress, .checkpoint = scratch.path("folder/saved")});
  expect_optimum(result, 845);
  EXPECT_THAT(result.notes, ElementsAre(HasSubstr("the checkpoint may be out of date")));
}

}  // namespace
}  // namespace seawall
