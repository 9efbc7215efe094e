// How a candidate is written, read and shown. It must never pass for a proven decision.
#include <nlohmann/json.hpp>
#include <sstream>

#include "cli/display.hpp"
#include "io/result_file.hpp"
#include "io/values_file.hpp"
#include "support.hpp"

namespace seawall {
namespace {

class CandidateOutput : public testing::Test {
 protected:
  CandidateOutput() {
    unproven.status = Status::time_limit;
    unproven.bound = 15;
    unproven.candidate =
        Candidate{.value = 25, .first_stage = {{"x", 5}}, .worst_case = {{"u", 1}}, .recourse = {{"y", 1}}};
    both = unproven;
    both.objective = 58;
    both.first_stage = {{"x", 2}};
    both.worst_case = {{"u", 2.2}};
    both.recourse = {{"y", 5.2}};
  }

  double read_back(const std::string& json, Stage stage) {
    return read_values(Scratch().write("result.json", json), model, stage, notes).begin()->second;
  }

  static std::string summary(const Result& result) {
    std::ostringstream out;
    cli::print_summary(out, result);
    return out.str();
  }

  Model model = from_text(
      "\\ @uncertain u\n\\ @recourse y\n\\ @set s\nmin 3 x + 10 y\nst\nx + y - u >= 5\ns: u + 0.25 x <= 2.7\n"
      "bounds\nx <= 6\nend");
  Result unproven;
  Result both;
  std::vector<std::string> notes;
};

TEST_F(CandidateOutput, TheResultFileKeepsItApartAndReadsItBack) {
  const nlohmann::json json = nlohmann::json::parse(to_json(unproven));
  EXPECT_EQ(json["candidate"].dump(),
            R"({"first_stage":{"x":5.0},"recourse":{"y":1.0},"value":25.0,"worst_case":{"u":1.0}})");
  EXPECT_TRUE(json["objective"].is_null());
  EXPECT_TRUE(json["first_stage"].empty());
  for (const Result& result : {unproven, both, Result{}}) {
    EXPECT_EQ(to_json(result_from_json(to_json(result), model)), to_json(result));
  }
}

TEST_F(CandidateOutput, AStoredResultWithoutTheKeyOpens) {
  const Result stored = result_from_json(read_bytes(data("stored/result-1.json")), read(data("stored/model.lp")));
  expect_optimum(stored, 845);
  EXPECT_EQ(stored.first_stage.at("stock_east"), 105);
  EXPECT_FALSE(stored.candidate);
}

TEST_F(CandidateOutput, ItIsReadOnlyWhereNoDecisionIsProven) {
  EXPECT_EQ(read_back(to_json(both), Stage::first_stage), 2);
  EXPECT_EQ(read_back(to_json(both), Stage::uncertain), 2.2);
  EXPECT_THAT(notes, IsEmpty());
  EXPECT_EQ(read_back(to_json(unproven), Stage::first_stage), 5);
  EXPECT_EQ(read_back(to_json(unproven), Stage::uncertain), 1);
  EXPECT_THAT(notes, ElementsAre(HasSubstr("the decision is that of its candidate"),
                                 HasSubstr("the scenario is that of its candidate")));
}

TEST_F(CandidateOutput, ADamagedOneIsRefused) {
  for (const std::string damaged : {"null", "3", "[]", "{}", R"({"first_stage": {}})"}) {
    const std::string json = R"({"format": 1, "status": "time_limit", "candidate": )" + damaged + "}";
    EXPECT_THAT(refusal([&] { return read_back(json, Stage::first_stage); }), HasSubstr("no value for x")) << damaged;
  }
}

TEST_F(CandidateOutput, IndexingAResultNeverGivesIt) {
  const Variable x = model.variables().front();
  EXPECT_EQ(both[x], 2);
  EXPECT_THAT([&] { return unproven[x]; }, testing::ThrowsMessage<std::out_of_range>(HasSubstr("`candidate`")));
}

TEST_F(CandidateOutput, TheSummaryMarksIt) {
  const auto marked =
      AllOf(HasSubstr("Candidate  25: NOT proven"), HasSubstr("Candidate decision (NOT proven)\n  x  5\n"),
            HasSubstr("for the candidate\n  u  1\n"), HasSubstr("of the candidate\n  y  1\n"));
  EXPECT_THAT(summary(unproven),
              AllOf(marked, HasSubstr("Guarantee  none yet"), testing::Not(HasSubstr("\nDecision"))));
  EXPECT_THAT(summary(both), AllOf(marked, HasSubstr("Guarantee  58"), HasSubstr("\nDecision\n  x  2\n")));
  both.candidate.reset();
  EXPECT_THAT(summary(both), testing::Not(HasSubstr("andidate")));
}

TEST_F(CandidateOutput, AProgressLineEndsWithIt) {
  std::ostringstream out;
  cli::ProgressLog log(out);
  Progress now{.iteration = 1, .iteration_ended = true, .activity = "proving", .bound = 15, .objective = {}};
  log(now);
  now.candidate = 25;
  log(now);
  now.iteration_ended = false;
  now.seconds = 6;
  log(now);
  EXPECT_EQ(out.str(),
            "Iteration            Bound        Guarantee       Gap  Seconds\n"
            "        1               15                -         -     0.00\n"
            "        1               15                -         -     0.00  candidate 25 (not proven)\n"
            "      ...               15                -         -     6.00  candidate 25 (not proven)  proving\n");
}

TEST_F(CandidateOutput, TheReportGivesEachDecisionItsOwnRanges) {
  const std::string page = to_html(model, both);
  const std::size_t start = page.find("<h2>The candidate, which is not proven");
  ASSERT_NE(start, std::string::npos);
  EXPECT_THAT(page.substr(0, start), AllOf(HasSubstr("at most 58 in every"), HasSubstr("<span>2.2</span>")));
  EXPECT_THAT(page.substr(start), HasSubstr("<span>1.45</span>"));
  EXPECT_THAT(refusal([&] { return to_html(from_text("min z\nend"), unproven); }), HasSubstr("another model"));
}

}  // namespace
}  // namespace seawall
