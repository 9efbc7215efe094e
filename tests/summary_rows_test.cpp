// Subtotals and grand totals are told from data by their numbers.
#include "io/summary_rows.hpp"

#include <random>

#include "instances/sites.hpp"
#include "io/scenario_file.hpp"
#include "support.hpp"

namespace seawall {
namespace {

class SummaryRows : public testing::Test {
 protected:
  // The labels of the scenarios, with bars between.
  std::string kept(const std::string& rows, const std::string& headings = ",p,q\n") {
    notes.clear();
    std::string labels;
    for (const std::string& label : scenarios_in(headings + rows, "t.csv", ModelData::of(model), notes).labels)
      labels += label + "|";
    return labels;
  }

  Model model = from_text("\\ @uncertain p q\nmin p + x\nst\np + q <= 9\nend");
  std::vector<std::string> notes;
  std::string spring = "a,71,18\nb,64,25\n";
  std::string autumn = "c,83,21\nd,59,30\ne,77,16\n";
};

TEST_F(SummaryRows, AGrandTotalIsPassedOverInAnyLanguageAndPlace) {
  for (const std::string total : {"Итого,354,110\n", ",354,110\n", "総計,355,109\n", "All,354,110\n"}) {
    EXPECT_EQ(kept(spring + autumn + total), "a|b|c|d|e|") << total;
    EXPECT_THAT(notes, ElementsAre("t.csv:7: this row sums up those above it, and is passed over"));
    EXPECT_EQ(kept(total + spring + autumn), "a|b|c|d|e|") << total;
    EXPECT_THAT(notes, ElementsAre("t.csv:2: this row sums up other rows, and is passed over"));
    EXPECT_EQ(kept(spring + total + autumn), "a|b|c|d|e|") << total;
  }
  EXPECT_EQ(kept("a,71\nb,64\nc,83\nd,59\nRazem,277\n", ",p\n"), "a|b|c|d|");
  EXPECT_EQ(kept("a,-1.25,0.31\nb,2.75,-0.47\nc,-0.61,0.9\nRazem,0.89,0.74\n"), "a|b|c|");
}

TEST_F(SummaryRows, SubtotalsMayStandBelowOrAboveTheirGroups) {
  const std::string first = "Kevät,135,43\n";
  const std::string second = "Syksy,219,67\n";
  const std::string total = "Kaikki,354,110\n";
  const std::string below = spring + first + autumn + second;
  const std::string above = first + spring + second + autumn;
  for (const std::string& rows : {below, below + total, total + below, above, total + above, above + total}) {
    EXPECT_EQ(kept(rows), "a|b|c|d|e|") << rows;
    EXPECT_EQ(notes.size(), std::ranges::count(rows, '\n') - 5) << rows;
  }
  EXPECT_EQ(kept("a,71,18\nb,71,18\nKevät,142,36\n" + autumn + second), "a|b|c|d|e|");
  EXPECT_EQ(kept("a,71,18\nb,73,20\nKevät,144,38\nc,72,19\nd,70,23\nSyksy,142,42\n"), "a|b|c|d|");
  // Years of seasons, one of which has a single row.
  EXPECT_EQ(kept(below + total + "f,66,27\nTalvi,66,27\ng,70,20\nh,61,23\nKesä,131,43\nVuosi,197,70\nYht,551,180\n"),
            "a|b|c|d|e|f|g|h|");
}

TEST_F(SummaryRows, AnAverageIsASummaryToo) {
  EXPECT_EQ(kept("a,712,18.4\nb,648,25.1\nc,835,21.7\nd,590,30.9\nŚrednia,696.25,24.025\n"), "a|b|c|d|");
  EXPECT_EQ(kept(spring + autumn + "Suma,354,110\nMean,70.8,22\n"), "a|b|c|d|e|");
  EXPECT_EQ(kept("a,10,1\nb,20,2\nAll,15,1.5\n"), "a|b|");
  EXPECT_EQ(kept("a,10,1\nb,20,2\nAll,17,1.7\n"), "a|b|All|");
  EXPECT_THAT(notes, ElementsAre(HasSubstr("t.csv:4: this row may be a summary")));
}

TEST_F(SummaryRows, ACoincidenceLosesNoScenario) {
  for (const std::string rows : {
           "none,0,0\np,1,0\nq,0,1\nboth,1,1\n",
           "p,100,0\nq,0,80\nnone,0,0\nboth,100,80\n",
           "low,10,20\nmid,20,40\nhigh,30,60\n",
           "base,50.5,7.25\nup,61.7,7.25\ndown,39.3,7.25\nwet,50.5,9.5\ndry,50.5,5\n",
           "up,5.37,-2.11\ndown,-4.12,0.35\nside,-1.25,1.76\ncalm,0,0\n",
           "a,20.1,7\nb,20.1,7\nc,20.4,7\nd,20.2,7\ne,950.5,2\nf,950.2,2\ng,950.2,2\nh,950.3,2\n",
           "a,0,0\nb,0,0\nc,0,0\nd,0,0\n",
           "a,3.17,4.29\nb,3.17,4.29\nc,5.5,1.01\nd,5.5,1.01\n",
       }) {
    EXPECT_EQ(std::ranges::count(kept(rows), '|'), std::ranges::count(rows, '\n')) << rows;
    EXPECT_THAT(notes, IsEmpty()) << rows;
  }
}

TEST_F(SummaryRows, ARowInDoubtIsKeptWithANote) {
  EXPECT_EQ(kept(spring + "both,135,43\n"), "a|b|both|");
  EXPECT_THAT(notes, ElementsAre(HasSubstr("t.csv:4: this row may be a total of other rows")));
  EXPECT_EQ(kept("a,1\nb,2\nc,3\nd,6\n", ",p\n"), "a|b|c|d|");
  EXPECT_EQ(notes.size(), 1);
  EXPECT_EQ(kept("s1,71,18\ns2,64,25\ns3,83,21\ns4,218,64\n"), "s1|s2|s3|s4|");
  EXPECT_EQ(notes.size(), 1);
  EXPECT_EQ(kept("low,10,1\naverage,20,2\nhigh,30,3\n"), "low|average|high|");
  EXPECT_EQ(kept("p,1,0\nq,0,1\nAll,1,1\n"), "p|q|All|");
  EXPECT_EQ(kept("p,1,0\nq,0,1\ntotal outage,1,1\n"), "p|q|total outage|");
}

TEST_F(SummaryRows, TheNotesOfALongTableAreFew) {
  std::string rows;
  for (int week = 0; week < 50; ++week) {
    rows += "a," + std::to_string(100 + week) + ",17\nb,211,4\nΣ," + std::to_string(311 + week) + ",21\n";
  }
  EXPECT_EQ(std::ranges::count(kept(rows), '|'), 100);
  ASSERT_EQ(notes.size(), 20);
  EXPECT_THAT(notes.back(), HasSubstr("so are 30 more below it"));
}

TEST_F(SummaryRows, RandomTablesOfSmallIntegersLoseNoRow) {
  std::mt19937 random(1);  // NOLINT(bugprone-random-generator-seed): the same tables each time
  for (int trial = 0; trial < 2000; ++trial) {
    const unsigned values = 2 + trial % 5;
    std::vector<std::vector<double>> rows(3 + random() % 40, std::vector<double>(1 + trial % 3));
    for (std::vector<double>& row : rows) std::ranges::generate(row, [&] { return random() % values; });
    for (const auto& [place, row] : find_summary_rows(rows, std::vector<std::string>(rows.size()))) {
      EXPECT_FALSE(row.is_certain) << "row " << place << " of " << testing::PrintToString(rows);
    }
  }
}

TEST_F(SummaryRows, SitesAreJudgedAlike) {
  const std::string header = "town,x,y,demand\n";
  const std::string west = "Ash,3,14,120\nElm,8,11,95\n";
  const std::string east = "Oak,21,9,70\nYew,17,4,133\n";
  const auto sites = [&](const std::string& rows) { return sites_in(header + rows, "s.csv", {}); };
  EXPECT_THAT(refusal([&] { return sites("Итого,49,38,418\n" + west + east); }), HasSubstr(":2: this row is a total"));
  EXPECT_THAT(refusal([&] { return sites(west + "Länsi,11,25,215\n" + east + "Itä,38,13,203\n"); }),
              HasSubstr(":4: this row is a total"));
  EXPECT_EQ(sites(west + "West total,,,215\n" + east + "East total,,,203\nTotal,,,418\n").size(), 4);
  EXPECT_THAT(refusal([&] { return sites(west + east + "Median,9,9,100\n"); }), HasSubstr(":6: this row is a summary"));
}

}  // namespace
}  // namespace seawall
