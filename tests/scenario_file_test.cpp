// Tables of scenarios, as people and spreadsheets save them.
#include "io/scenario_file.hpp"

#include "support.hpp"

namespace seawall {
namespace {

class ScenarioFile : public testing::Test {
 protected:
  ScenarioTable table_in(const std::string& text) {
    return scenarios_in(text, "days.csv", ModelData::of(model), notes);
  }
  std::string complaint(const std::string& text) {
    return refusal([&] { return table_in(text); });
  }

  Model model =
      from_text("\\ @uncertain wind_speed d[1,2] calm\nmin wind_speed + d[1,2] + x\nst\nwind_speed + calm <= 9\nend");
  std::vector<std::string> notes;
};

TEST_F(ScenarioFile, EveryLayoutGivesTheSameRows) {
  for (const char* text : {
           "day,wind_speed,\"d[1,2]\"\nMon,1.5,1200\nTue,-2,0.25\n",
           "day,wind_speed,d[1,2]\nMon,1.5,\"1,200\"\nTue,-2,0.25",
           "Weather, 2031\n\nwind_speed;day;d[1,2];;\n1,5;Mon;1.200;;\n;;;;\n-2;Tue;0,25;;\n",
           "Day\tWind Speed\tD[1,2]\nMon\t1.5\t1.2e3\nDay\tWind Speed\tD[1,2]\nTue\t-2\t.25\n",
           ",wind_speed,d[1,2]\nMon,1.5,1200\nTue,-2,0.25\nTotal,-0.5,1200.25\nAverage:,-0.25,600.1\n",
       }) {
    const ScenarioTable table = table_in(text);
    EXPECT_THAT(table.names, ElementsAre("wind_speed", "d[1,2]")) << text;
    EXPECT_THAT(table.rows, ElementsAre(ElementsAre(1.5, 1200), ElementsAre(-2, 0.25))) << text;
    EXPECT_THAT(table.labels, ElementsAre("Mon", "Tue")) << text;
  }
  EXPECT_THAT(notes, Contains("days.csv:4: this row sums up those above it, and is passed over"));
}

TEST_F(ScenarioFile, OtherColumnsLabelTheRowsAndANoteNamesThem) {
  const ScenarioTable table =
      table_in("date,calm,d[1,2],wind_speed,x\n1 May,1,2,3,9\naverage,4,5,6\ntotal outage,0,0,0");
  EXPECT_THAT(table.names, ElementsAre("calm", "d[1,2]", "wind_speed"));
  EXPECT_THAT(table.labels, ElementsAre("1 May, 9", "average", "total outage"));
  EXPECT_THAT(notes, ElementsAre(HasSubstr("label the rows: date, x")));
}

TEST_F(ScenarioFile, ItMayBePackedAndComeFromWindows) {
  const std::string path = Scratch().write("days.csv.gz", gzipped("\xEF\xBB\xBFwind_speed;d[1,2]\r\n1;2\r\n"));
  EXPECT_THAT(read_scenarios(path, model).rows, ElementsAre(ElementsAre(1, 2)));
}

TEST_F(ScenarioFile, WhatIsMissingOrInDoubtIsRefusedWithItsLine) {
  EXPECT_THAT(complaint(""), HasSubstr("days.csv:1: the table is empty"));
  EXPECT_THAT(complaint("day;wind_speed\n1;2"), HasSubstr("days.csv:1: there is no column d[1,2] among day, wind"));
  EXPECT_THAT(complaint("wind_speed;d[1,2];Wind_Speed\n1;2;3"), HasSubstr("several columns are named wind_speed"));
  const std::string headings = "day;wind_speed;d[1,2]\n";
  EXPECT_THAT(complaint(headings), HasSubstr("no scenario follows"));
  EXPECT_THAT(complaint(headings + "a;1;2\nb;;2"), HasSubstr("days.csv:3: this row has no value for wind_speed"));
  EXPECT_THAT(complaint(headings + "a;1;n/a"), HasSubstr("days.csv:2: d[1,2] is \"n/a\""));
  EXPECT_THAT(complaint(headings + "a;1;1.234"), HasSubstr("could be 1.234 or 1234"));
  EXPECT_THAT(complaint(headings + "a;1;2;3"), HasSubstr("more cells"));
  EXPECT_THAT(complaint(headings + "a;1;2\nb;1;2\nTotal;7;7"), HasSubstr("days.csv:4: this row is a total"));
}

}  // namespace
}  // namespace seawall
