// A line of millions of parts is refused before each part has taken its memory.
#include "instances/sites.hpp"
#include "io/scenario_file.hpp"
#include "io/table.hpp"
#include "io/text.hpp"
#include "io/values_file.hpp"
#include "support.hpp"

namespace seawall {
namespace {

class ReaderLimits : public testing::Test {
 protected:
  std::string complaint_about_values(const std::string& text) {
    return refusal([&] { return values_in(text, "f", ModelData::of(model), Stage::first_stage, notes); });
  }

  Model model = from_text("\\ @uncertain p q\nmin p + q + x\nend");
  std::vector<std::string> notes;
};

TEST_F(ReaderLimits, ARowOfTooManyCellsIsRefusedWithItsLine) {
  const auto too_many = HasSubstr("f:2: this row has more than the limit of 1048576 cells");
  for (const char separator : separators) {
    const std::string row = std::string(most_parts, separator) + "1";
    EXPECT_THAT(refusal([&] { return scenarios_in("p,q\n" + row, "f", ModelData::of(model), notes); }), too_many);
    EXPECT_THAT(refusal([&] { return sites_in("x,y,demand\n" + row, "f", {}); }), too_many);
    EXPECT_THAT(complaint_about_values("x,1\n" + row), too_many);
  }
}

TEST_F(ReaderLimits, SoIsALineOfTooManyWords) {
  std::string words;
  for (std::size_t k = 0; k <= most_parts; ++k) words += " x";
  const auto too_many = HasSubstr(":2: this line has more than the limit of 1048576 words");
  EXPECT_THAT(refusal([&] { return from_text("ROWS\n" + words + "\nENDATA"); }), too_many);
  EXPECT_THAT(refusal([&] { return from_text("min x\n\\ @recourse" + words + "\nend"); }), too_many);
}

TEST_F(ReaderLimits, SoAreBracketsThatNestWithoutEnd) {
  EXPECT_THAT(complaint_about_values("{\"x\":\n" + std::string(1000, '[')), HasSubstr("f:2: the brackets nest"));
  EXPECT_THAT(complaint_about_values("{\"\\\"" + std::string(1000, '[') + "\":1}"), HasSubstr("has no variable"));
}

TEST_F(ReaderLimits, SoAreSignsWithoutEnd) {
  EXPECT_THAT(refusal([] { return from_text("min\n" + std::string(1000, '+') + "x\nend"); }),
              HasSubstr(":2: more than 100 signs stand in a row"));
}

}  // namespace
}  // namespace seawall
