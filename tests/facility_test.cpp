#include "support.hpp"

namespace seawall {
namespace {

std::vector<double> numbers_in(const std::string& text) {
  std::vector<double> numbers;
  for (const Site& site : read_sites(Scratch().write("sites.csv", text)))
    numbers.insert(numbers.end(), {site.x, site.y, site.demand});
  return numbers;
}

TEST(Sites, TablesAsSpreadsheetsSaveThem) {
  for (const char* text :
       {"x,y,demand\n1.5,2,30\n-4,5,60\n", "name,Demand,X,Y\r\n\"Ash, North\",30,1.5,2\r\n\"\"\"B\"\"\",60,-4,5",
        "Our sites, 2026\n\nx;y;demand\n1,5;2;30\n;;\n-4;5;60\n", "x\ty\tdemand\t\n1.5\t2\t30\t\n-4\t5\t60\t\n"}) {
    EXPECT_THAT(numbers_in(text), ElementsAre(1.5, 2, 30, -4, 5, 60)) << text;
  }
}

TEST(Sites, NothingIsGuessed) {
  const auto refusal_of = [](const char* text) { return refusal([&] { return numbers_in(text); }); };
  EXPECT_THAT(refusal_of("x,y,people\n1,2,3\n"), HasSubstr("sites.csv:1: there is no column demand"));
  EXPECT_THAT(refusal_of("x,y,demand\n1,2,\"1,234\"\n"), HasSubstr("sites.csv:2: demand is \"1,234\""));
  EXPECT_THAT(refusal_of("x,y,demand\n1,5,2,30\n"), HasSubstr("more cells"));
  EXPECT_THAT(refusal_of("x,y,demand\n1,2\n"), HasSubstr("sites.csv:2: demand is"));
  EXPECT_THAT(refusal_of("x,y,demand\n1,2,-3\n"), HasSubstr("negative"));
  EXPECT_THAT(refusal_of("x,y,demand\n"), HasSubstr("no site"));
  EXPECT_THAT(refusal_of("town,x,y,demand\nA,1,2,3\nTotal,1,2,3\n"), HasSubstr("sites.csv:3: this row is a total"));
  EXPECT_THAT(refusal_of("x,y,demand\n1,2,3\n0,1,4\n5,5,5\n6,8,12\n"), HasSubstr("a total"));
}

TEST(Sites, AnUnusedColumnChangesNoNumber) {
  EXPECT_THAT(numbers_in("x,y,demand,routes\n0.5,2.250,7,\"3,4\"\n"), ElementsAre(0.5, 2.25, 7));
  EXPECT_THAT(numbers_in("x,y,demand,routes\n1.750,2,7,\"3,4\"\n"), ElementsAre(1.75, 2, 7));
  EXPECT_THAT(numbers_in("x,y,demand,routes\n1,2,7,3;4\n5,6,8,1;2\n"), ElementsAre(1, 2, 7, 5, 6, 8));
  EXPECT_THAT(refusal([] { return numbers_in("x;y;demand;version\n1,750;2;7;3.4\n"); }),
              HasSubstr("could be 1750 or 1.75"));
}

TEST(Sites, ASummaryIsNoSite) {
  const std::string head = "town,x,y,demand\nAsh,0,1,10\n";
  const std::string rest = "Elm,1,5,20\nMax Meadows,9,2,70\n";
  for (const std::string row : {"Mean,3.33,2.67,33.3\n", "Grand total:,,,100\n", "MAX,9,5,70\nMedian,1,2,20\n"}) {
    for (const std::string& rows : {rest + row, row + rest}) {
      EXPECT_THAT(numbers_in(head + rows), ElementsAre(0, 1, 10, 1, 5, 20, 9, 2, 70)) << rows;
    }
  }
  const auto refusal_of = [&](const std::string& rows) { return refusal([&] { return numbers_in(head + rows); }); };
  EXPECT_THAT(refusal_of("West subtotal,0,1,10\n" + rest), HasSubstr(":3: this row is a total"));
  EXPECT_THAT(refusal_of("Elm,1,n/a,20\nMean,0.5,3,15\n"), HasSubstr(":3: y is \"n/a\""));
  EXPECT_THAT(refusal_of(rest + "Average,4,4,4\n"), HasSubstr(":5: this row is a summary"));
  EXPECT_THAT(refusal_of(rest + ",3.33,2.67,33.33\n"), HasSubstr(":5: this row is an average"));
  EXPECT_EQ(numbers_in("x,y,demand,risk\n1,1,1,low\n2,2,2,average\n3,3,3,high\n").size(), 9);
}

TEST(Facility, TheSeedDecidesTheModel) {
  const auto text = [](std::uint32_t seed) { return to_lp(facility_model(random_sites(5, seed), {.seed = seed})); };
  EXPECT_EQ(text(3), text(3));
  EXPECT_NE(text(3), text(4));
}

TEST(Facility, DemandIsInducedWithinTheRadius) {
  const std::vector<Site> sites{{.x = 0, .demand = 100}, {.x = 4, .demand = 300}, {.x = 50, .demand = 200}};
  const Model model = facility_model(sites, {.r = 0.5, .k2 = 1});
  const Result result =
      model.evaluate({{"open_0", 1}, {"size_0", 400}, {"open_1", 1}, {"size_1", 400}, {"open_2", 0}, {"size_2", 0}});
  ASSERT_EQ(result.status, Status::optimal);
  // Two facilities, each with 400 of demand around it, induce 3% of that, or 4.5% at one site.
  EXPECT_NEAR(result.worst_case.at("induced_0") + result.worst_case.at("induced_1"), 24 + 36, 1e-6);
  EXPECT_EQ(result.worst_case.at("induced_2"), 0);
}

TEST(Facility, TheVariantsAreOrderedAsTheirSets) {
  const std::vector<Site> sites = random_sites(7, 2);
  const auto cost = [&](const FacilityOptions& options) {
    return objective(facility_model(sites, options).solve({.gap = 1e-6}));
  };
  const double polytope = cost({.set = FacilityOptions::Set::polytope});
  EXPECT_NEAR(cost({.known = true}), polytope, 1e-5 * polytope);
  EXPECT_NEAR(cost({.k2 = 7}), polytope, 1e-5 * polytope);
  EXPECT_LT(cost({.k2 = 1}), polytope - 1);
  EXPECT_LT(cost({.k2 = 0}), cost({.k2 = 1}) - 1);
  EXPECT_LE(cost({.temporary_facilities = true, .k2 = 1}), cost({.k2 = 1}) * (1 + 1e-5));
}

}  // namespace
}  // namespace seawall
