// The built command, run as a user would.
#include <sys/wait.h>

#include <cstdlib>
#include <nlohmann/json.hpp>

#include "io/encoding.hpp"
#include "support.hpp"

namespace seawall {
namespace {

class Command : public testing::Test {
 protected:
  // `before` and `after` are for the shell.
  int run(const std::string& arguments, const std::string& before = "", const std::string& after = "") {
    const std::string line = "cd '" SEAWALL_ROOT "' && { " + before + " '" SEAWALL_COMMAND "' " + arguments + after +
                             "; } >'" + scratch.path("out") + "' 2>'" + scratch.path("err") + "'";
    const int status = std::system(line.c_str());  // NOLINT(bugprone-command-processor): a shell is how users run it
    out = read_text(scratch.path("out"));
    err = read_text(scratch.path("err"));
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  }

  nlohmann::json result_of(const std::string& arguments) {
    EXPECT_EQ(run(arguments + " --json -"), 0) << err;
    return nlohmann::json::parse(out);
  }

  [[nodiscard]] std::string file(const std::string& name, const std::string& text) const {
    return "'" + scratch.write(name, text) + "'";
  }

  Scratch scratch;
  std::string out;
  std::string err;
};

TEST_F(Command, ASolvePrintsItsStepsAndAllThreeStages) {
  ASSERT_EQ(run("solve examples/induced-demand.lp"), 0);
  EXPECT_THAT(out, AllOf(HasSubstr("2              795              920   13.587%"), HasSubstr("Guarantee  845"),
                         HasSubstr("stock_east  105"), HasSubstr("drawn_west  20"), HasSubstr("sell_west_west  70")));
  EXPECT_EQ(err, "");
}

TEST_F(Command, AWorstExpectationIsSolvedEvaluatedAndCompared) {
  const std::string shop = file("shop.lp", R"(\ @uncertain demand
\ @recourse buy
Minimize
 cost: 3 stock + 8 buy
Subject To
 cover: stock + buy - demand >= 0
Bounds
 demand <= 15
End
)");
  const std::string days = file("days.csv", "day,chance,demand\ncalm,0.6,4\nbusy,0.3,7\nstorm,0.1,12\n");
  const std::string samples = shop + " --samples " + days + " --probabilities chance";
  EXPECT_EQ(result_of("solve " + samples + " --radius 0.1 --norm inf")["objective"], 29);
  EXPECT_EQ(result_of("solve " + samples + " --tail 0.4")["objective"], 31);
  EXPECT_EQ(result_of("solve " + shop + " --mean demand=7 --deviation demand=2")["objective"], 29);
  const std::string ball = samples + " --wasserstein 0.15 --tail 0.5";
  ASSERT_EQ(run("evaluate " + ball + " --decision " + file("plan.csv", "stock,9\n") + " --scenarios " + days), 0)
      << err;
  EXPECT_THAT(out, AllOf(HasSubstr("the mean objective of the worst 50% of outcomes"), HasSubstr("Guarantee  34.2:"),
                         HasSubstr("50% tail mean      43"), HasSubstr("demand = 15 (from storm)")));
  EXPECT_EQ(result_of("compare " + ball)["nominal_plan"]["first_stage"]["stock"], 5.7);
  EXPECT_EQ(run("solve " + samples + " --wasserstein -1"), 2);
  EXPECT_EQ(run("solve " + shop + " --tail 0.1"), 2);
  EXPECT_EQ(run("solve " + samples + " --json " + days), 2);
  EXPECT_EQ(run("solve " + shop + " --samples " + days + " --probabilities odds"), 2);
  EXPECT_THAT(err, HasSubstr("there is no column odds"));
}

TEST_F(Command, TheExamplesSolve) {
  const auto expect = [&](const std::string& name, const char* algorithm, double optimum) {
    const nlohmann::json result = result_of("solve examples/" + name);
    EXPECT_EQ(result["status"], "optimal") << name;
    EXPECT_EQ(result["algorithm"], algorithm) << name;
    EXPECT_NEAR(result["objective"].get<double>(), optimum, 1e-4 * optimum) << name;
  };
  expect("depots.lp", "C&CG", 3775.0 / 7);
  expect("induced-demand.lp", "parametric C&CG-MIU", 845);
  expect("unit-commitment.lp", "nested C&CG", 6265);
  expect("maintenance.lp --start handed --threads 1 --gap 0", "extended nested parametric C&CG", 265);
  expect("maintenance.lp --method approximate", "approximate parametric C&CG", 265);
}

TEST_F(Command, APlainFileBecomesAnExplainedRobustPlan) {
  const std::string model = " examples/supply.lp --first-stage 'open* stock*' --vary 'rhs meet* by 20% budget 2'";
  const std::string plan = " '" + scratch.path("plan.json") + "'";
  ASSERT_EQ(run("solve" + model + " --json" + plan), 0) << err;
  EXPECT_THAT(out, AllOf(HasSubstr("Guarantee  1648.57"), HasSubstr("meet_ash.rhs"), testing::Not(HasSubstr(".up"))));
  const nlohmann::json why = result_of("explain" + model + " --decision" + plan);
  EXPECT_EQ(why["critical"][0]["worst_case"], why["worst_case"]);
  EXPECT_EQ(why["drivers"].size(), 2);
  EXPECT_EQ(result_of("compare" + model)["nominal_plan"]["nominal_cost"], 1470);

  const std::string evaluate = "evaluate" + model + " --decision" + plan;
  const nlohmann::json one = result_of(evaluate + " --scenario 'meet_ash.rhs = 55; meet_bay.rhs=1' --rest 0");
  EXPECT_EQ(one["recourse"]["ship_east_ash"], 55);
  EXPECT_EQ(one["worst_case"]["meet_cove.rhs"], 0);
  const std::string days = " --scenarios " + file("days.csv", "day,meet_ash.rhs\nMon,50\nTue,78\n");
  ASSERT_EQ(run(evaluate + days + " --rest nominal --keep 'short*'"), 0) << err;
  EXPECT_THAT(out, HasSubstr("5 on average, at most 10, and not 0 in 1 of 2 rows"));
  const std::string plan_only = " " + file("closed.csv", "open_east,0\n");
  for (const auto& [flags, words] : {std::pair(days, "there is no column meet_bay.rhs"),
                                     {days + " --rest 0 --keep shrot*", "though there is short_ash"},
                                     {days + " --rest none", "give a number"},
                                     {" --rest 0", "give --scenario"},
                                     {" --keep short_ash", "requires --scenarios"},
                                     {" --scenario open_east=0 --rest nominal", "open_east is not uncertain"},
                                     {" --rest 0 --scenario" + plan_only, "none of these variables"},
                                     {" --scenario meet_ash.rhs=1,meet_bay.rhs=2", "no list of values"},
                                     {" --scenario meet_ash.rhs=high", "no list of values"}}) {
    EXPECT_EQ(run(evaluate + flags), 2) << flags;
    EXPECT_THAT(err, HasSubstr(words));
  }
}

TEST_F(Command, LimitsAndInfeasibilityAreResults) {
  EXPECT_EQ(result_of("solve examples/depots.lp --iteration-limit 1")["status"], "iteration_limit");
  EXPECT_EQ(result_of("solve examples/depots.lp --time-limit 0")["status"], "time_limit");
  EXPECT_EQ(result_of("solve --uncertain u --robust r " +
                      file("none.lp", "min x\nst\nr: x - u >= 0\nbounds\nx <= 1\nu <= 2\nend"))["status"],
            "infeasible");
}

TEST_F(Command, CheckSaysHowTheFileWasRead) {
  ASSERT_EQ(run("check examples/induced-demand.lp"), 0);
  for (const char* words :
       {"4 variables (2 integer), 5 rows", "mixed-integer, depends on the decision through the left-hand side", "A1",
        "A2", "A3", "parametric C&CG-MIU"}) {
    EXPECT_THAT(out, HasSubstr(words));
  }
  ASSERT_EQ(run("check --uncertain u " + file("endless.lp", "min u - gain\nbounds\nu <= 1\nend")), 0);
  EXPECT_THAT(out, HasSubstr("fails along gain"));
}

TEST_F(Command, EvaluateTakesAResultOrATable) {
  const std::string saved = "'" + scratch.path("result.json") + "'";
  ASSERT_EQ(run("solve examples/depots.lp --quiet --json " + saved), 0);
  EXPECT_EQ(out, "");
  EXPECT_NEAR(result_of("evaluate examples/depots.lp --decision " + saved)["objective"].get<double>(), 3775.0 / 7,
              1e-6);

  const std::string decision =
      file("decision.csv", "name,value\nopen_hill,1\nopen_port,1\nstock_hill,65\nstock_port,55\n");
  EXPECT_EQ(result_of("evaluate examples/depots.lp --decision " + decision)["objective"], 150 + 130 + 165 + 105);
  const std::string calm = file("calm.csv", "surge_north,0\nsurge_south,0\n");
  EXPECT_EQ(result_of("evaluate examples/depots.lp --decision " + decision + " --scenario " + calm)["objective"],
            150 + 130 + 165 + 75);
}

TEST_F(Command, EvaluateTakesTheCandidateOfAResultWithNoProvenDecision) {
  Result stopped;
  stopped.candidate =
      Candidate{.value = 520,
                .first_stage = {{"open_hill", 1}, {"open_port", 1}, {"stock_hill", 65}, {"stock_port", 55}},
                .worst_case = {{"surge_north", 0}, {"surge_south", 0}},
                .recourse = {}};
  const std::string saved = file("stopped.json", to_json(stopped));
  const nlohmann::json proven = result_of("evaluate examples/depots.lp --decision " + saved);
  EXPECT_EQ(proven["objective"], 550);
  EXPECT_THAT(err, HasSubstr("stopped.json has no proven decision, so the decision is that of its candidate"));
  const nlohmann::json response = result_of("evaluate examples/depots.lp --decision " + saved + " --scenario " + saved);
  EXPECT_EQ(response["objective"], 520);
  EXPECT_THAT(response["notes"].dump(),
              AllOf(HasSubstr("the decision is that of"), HasSubstr("the scenario is that of")));
}

TEST_F(Command, EvaluateNeverCallsAPlanOptimal) {
  const std::string lavish = file("lavish.csv", "open_hill,1\nopen_port,1\nstock_hill,100\nstock_port,100\n");
  const std::string calm = file("calm.csv", "surge_north,0\nsurge_south,0\n");
  for (const std::string& more : {std::string(), " --scenario " + calm}) {
    std::string line = "evaluate examples/depots.lp --report '" + scratch.path("page.html") + "' --decision ";
    EXPECT_EQ(result_of(line.append(lavish).append(more))["status"], "optimal");
    EXPECT_THAT(err, AllOf(HasSubstr("Evaluated ("), testing::Not(HasSubstr("Optimal"))));
    EXPECT_THAT(read_text(scratch.path("page.html")), testing::Not(HasSubstr("optimal")));
  }
}

TEST_F(Command, AComparedPlanIsTriedOnATable) {
  const std::string saved = "'" + scratch.path("plans.json") + "'";
  const std::string forecast = file("forecast.csv", "drawn_east,15\ndrawn_west,15\n");
  ASSERT_EQ(run("compare examples/induced-demand.lp --scenario " + forecast + " --json " + saved + " --report '" +
                scratch.path("page.html") + "'"),
            0)
      << err;
  EXPECT_THAT(out, AllOf(HasSubstr("does 120 worse"), HasSubstr("does 265 better")));
  EXPECT_THAT(read_text(scratch.path("page.html")), HasSubstr("The two plans"));

  const std::string days = file("days.csv", "day;drawn_east;drawn_west\nMon;15;15\nTue;30,5;30\n");
  const std::string line = "evaluate examples/induced-demand.lp --decision " + saved + " --scenarios " + days;
  const nlohmann::json result = result_of(line);
  EXPECT_EQ(result["objective"], 845);
  EXPECT_EQ(result["scenarios"][1].dump(), R"({"in_set":false,"label":"Tue","objective":840.5,"status":"optimal"})");
  EXPECT_EQ(result["summary"]["mean"], (810 + 840.5) / 2);
  EXPECT_THAT(err, HasSubstr("840.5, in row 2 (Tue)"));

  EXPECT_EQ(run(line + " --scenario " + forecast), 2);
  EXPECT_EQ(run(line + " --json " + days), 2);
  EXPECT_EQ(run("compare examples/depots.lp"), 2);
  EXPECT_EQ(run("compare examples/depots.lp --scenario " + file("half.csv", "surge_north,1\n")), 2);
  EXPECT_THAT(err, HasSubstr("half.csv: there is no value for surge_south"));
}

TEST_F(Command, AResultIsPackedAsItsNameSays) {
  const std::string packed = scratch.path("result.json.gz");
  ASSERT_EQ(run("solve examples/depots.lp --json '" + packed + "'"), 0);
  EXPECT_THAT(read_bytes(packed), testing::StartsWith("\x1F\x8B"));
  EXPECT_EQ(result_of("evaluate examples/depots.lp --decision '" + packed + "'")["status"], "optimal");
  for (const char* flag : {"--json", "--report"}) {
    EXPECT_EQ(run("solve examples/depots.lp " + std::string(flag) + " '" + scratch.path("result.xz") + "'"), 2);
    EXPECT_THAT(err, HasSubstr("writes no .xz files"));
    EXPECT_EQ(out, "");
    EXPECT_FALSE(std::filesystem::exists(scratch.path("result.xz")));
  }
}

TEST_F(Command, HelpShowsAnExample) {
  for (const std::string command :
       {"", "solve", "check", "evaluate", "compare", "write", "bounds", "generate facility"}) {
    ASSERT_EQ(run(command + " --help"), 0);
    EXPECT_THAT(out, HasSubstr("EXAMPLE:\n  seawall " + command));
  }
}

TEST_F(Command, GenerateWritesAModelThatSolves) {
  const std::string sites = file("sites.csv", "town,east,north,people\nA,0,0,4000\nB,3,4,2500\nC,30,0,9000\nD,9,9,1\n");
  const std::string model = "'" + scratch.path("model.lp") + "'";
  ASSERT_EQ(run("generate facility --model rfl-i --k2 1 --count 3 --x-column east --y-column north --demand-column "
                "people --demand-scale 100 --sites " +
                sites + " -o " + model),
            0)
      << err;
  const nlohmann::json result = result_of("solve " + model);
  EXPECT_EQ(result["status"], "optimal");
  EXPECT_EQ(result["algorithm"], "extended nested parametric C&CG");
  EXPECT_EQ(result["first_stage"].size(), 6);
  EXPECT_EQ(run("generate facility --k1 2 --k2 2 --count 5"), 2);
  EXPECT_THAT(err, HasSubstr("leaves the set empty"));
}

TEST_F(Command, OneThreadGivesTheSameResultEveryTime) {
  const std::string model = "'" + scratch.path("model.lp") + "'";
  ASSERT_EQ(run("generate facility --count 16 --k2 3 --seed 4 -o " + model), 0);
  const auto timeless = [&] {
    nlohmann::json result = result_of("solve --threads 1 --gap 0.005 " + model);
    result.erase("seconds");
    result.erase("statistics");
    for (nlohmann::json& iteration : result["iterations"]) iteration.erase("seconds");
    return result;
  };
  EXPECT_EQ(timeless(), timeless());
}

TEST_F(Command, WriteKeepsTheStagesThatFlagsGave) {
  const std::string copy = "'" + scratch.path("copy.mps.gz") + "'";
  ASSERT_EQ(run("write tests/data/writers/gurobi.lp --uncertain 'surge*' --recourse 'ship* buy trucks' --set pull -o " +
                copy),
            0);
  EXPECT_NEAR(result_of("solve " + copy)["objective"].get<double>(), 766 + 20.0 / 9, 0.08);
}

class LongSolve : public Command {
 protected:
  void SetUp() override { ASSERT_EQ(run("generate facility --count 18 --r 0.5 --k2 4 --seed 4 -o " + model), 0); }

  // Signals the solve as soon as it has saved an iteration.
  int signalled(const std::string& signal, const std::string& flags) {
    return run("solve " + model + " --checkpoint " + saved + flags, "",
               " & while kill -0 $! && [ ! -e " + saved + " ]; do sleep 0.01; done; kill -" + signal + " $!; wait $!");
  }

  std::string model = "'" + scratch.path("model.lp") + "'";
  std::string saved = "'" + scratch.path("saved") + "'";
};

TEST_F(LongSolve, ASignalEndsItWithAResult) {
  for (const char* signal : {"INT", "TERM", "HUP"}) {
    std::filesystem::remove(scratch.path("saved"));
    ASSERT_EQ(signalled(signal, " --gap 0 --json -"), 0) << err;
    const nlohmann::json result = nlohmann::json::parse(out);
    EXPECT_EQ(result["status"], "interrupted") << signal;
    EXPECT_TRUE(result["bound"].is_number()) << signal;
  }
}

TEST_F(LongSolve, AfterAKillTheSameCommandGoesOn) {
  const double optimum = result_of("solve " + model + " --gap 0.005")["objective"];
  signalled("KILL", " --gap 0.005");
  const nlohmann::json result = result_of("solve " + model + " --checkpoint " + saved + " --gap 0.005");
  EXPECT_EQ(result["status"], "optimal");
  EXPECT_NEAR(result["objective"].get<double>(), optimum, 0.005 * optimum);
  EXPECT_THAT(result["notes"].dump(), HasSubstr("resumed from"));
}

TEST_F(Command, AFullDiskLeavesTheOldFileAndPrintsTheResult) {
  const std::string old = file("result.json", "the old result");
  // Only files have this limit, and the result goes to a pipe.
  run("solve examples/unit-commitment.lp --quiet --json " + old, "(ulimit -f 1;", "; echo status $? >&2) | cat");
  EXPECT_THAT(err, AllOf(HasSubstr("result.json could not be written"), HasSubstr("status 1")));
  EXPECT_EQ(read_text(scratch.path("result.json")), "the old result");
  EXPECT_EQ(nlohmann::json::parse(out)["status"], "optimal");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(scratch.path("")), {}), 3);
}

TEST_F(Command, AResultOnStandardOutputNeedsOnlyThatStream) {
  ASSERT_EQ(run("solve examples/depots.lp --json - 2>&-"), 0);
  EXPECT_EQ(nlohmann::json::parse(out)["status"], "optimal");
  EXPECT_EQ(run("solve examples/depots.lp --json - >&-"), 1);
  EXPECT_THAT(err, HasSubstr("standard output could not be written"));
  EXPECT_EQ(run("solve examples/depots.lp --json - --report /dev/fd/3 3>&-"), 2);
}

TEST_F(Command, ALogIsAddedTo) {
  const std::string log = "'" + scratch.path("log") + "'";
  const std::string itself = log + " >>" + log;
  for (const std::string& target : {"/dev/stdout >>" + log, "/dev/stderr 2>>" + log, "/dev/fd/7 7>>" + log, itself}) {
    const std::string path = scratch.write("log", "earlier\n");
    ASSERT_EQ(run("solve examples/depots.lp --quiet --json " + target, "", "&& echo later >>" + log), 0) << err;
    EXPECT_THAT(read_text(path), AllOf(testing::StartsWith("earlier\n{"), testing::EndsWith("}\nlater\n"))) << target;
  }
  ASSERT_EQ(run("write examples/depots.lp -o /dev/stdout", "echo before;", "; echo after"), 0) << err;
  EXPECT_THAT(out, AllOf(testing::StartsWith("before\n\\"), testing::EndsWith("End\nafter\n")));
  EXPECT_EQ(run("solve examples/depots.lp --json /dev/stdin <" + file("input", "kept")), 2);
  EXPECT_EQ(read_text(scratch.path("input")), "kept");
}

TEST_F(Command, ALinkToNoFileIsFollowed) {
  std::filesystem::create_symlink("second", scratch.path("first"));
  std::filesystem::create_symlink("model.lp", scratch.path("second"));
  ASSERT_EQ(run("write examples/depots.lp -o '" + scratch.path("first") + "'"), 0) << err;
  EXPECT_TRUE(std::filesystem::is_symlink(scratch.path("first")) &&
              std::filesystem::is_symlink(scratch.path("second")));
  EXPECT_THAT(read_text(scratch.path("model.lp")), HasSubstr("Subject To"));
}

TEST_F(Command, BadInputEndsWithStatusTwoAndTheCause) {
  const auto complaint = [&](const std::string& arguments) {
    return run(arguments) == 2 && out.empty() ? err : "not refused";
  };
  EXPECT_THAT(complaint("solve " + file("bad.lp", "min x\nst\nx >=\nend")), HasSubstr("bad.lp:3: "));
  EXPECT_THAT(complaint("solve absent.lp"), HasSubstr("absent.lp: cannot be read"));
  EXPECT_THAT(complaint("check examples"), HasSubstr("folder"));
  EXPECT_THAT(complaint("solve examples/depots.lp --gap wide"), HasSubstr("--gap"));
  EXPECT_THAT(complaint("solve examples/depots.lp --time-limit -1"), HasSubstr("time limit"));
  EXPECT_THAT(complaint("solve examples/depots.lp --method guess"), HasSubstr("approximate"));
  EXPECT_THAT(complaint("solve examples/depots.lp --json absent/result.json"), HasSubstr("cannot be written"));
  const std::string model = file("own.lp", "min x\nend");
  EXPECT_THAT(complaint("solve " + model + " --json " + model), HasSubstr("overwrite this input"));
  EXPECT_THAT(complaint("evaluate examples/depots.lp --decision " + model + " --json " + model),
              HasSubstr("overwrite"));
  EXPECT_THAT(complaint("solve examples/depots.lp --checkpoint absent/saved"), HasSubstr("cannot be written"));
  const std::string both = "'" + scratch.path("both") + "'";
  EXPECT_THAT(complaint("solve examples/depots.lp --checkpoint " + both + " --json " + both), HasSubstr("overwrite"));
  EXPECT_THAT(complaint("solve examples/depots.lp --unc " + model), HasSubstr("--par"));
  EXPECT_THAT(complaint("solve examples/depots.lp --big-m 5"), HasSubstr("--method textbook"));
  EXPECT_THAT(complaint("evaluate examples/depots.lp"), HasSubstr("--decision"));
  EXPECT_THAT(complaint(""), HasSubstr("solve"));
  EXPECT_EQ(run("--help"), 0);
}

}  // namespace
}  // namespace seawall
