// Files as editors and archivers save them, the limits, and numbers out of range.
#include "io/encoding.hpp"

#include "support.hpp"

namespace seawall {
namespace {

using namespace std::string_literals;

// From Latin-1.
std::string widened(const std::string& text, std::size_t width, bool big_endian) {
  std::string wide;
  for (const char letter : text)
    wide += big_endian ? std::string(width - 1, 0) + letter : letter + std::string(width - 1, 0);
  return wide;
}

TEST(Encodings, AllGiveTheSameModel) {
  const Scratch scratch;
  const std::string lp = "\\ @uncertain K\xF6ln\nMINIMIZE\n\tx\t+ K\xF6ln\nbounds\nK\xF6ln <= 2\nx >= -1\nEND";
  const std::string mps =
      "* @uncertain K?ln\nname\nrows\n\tn\tc\ncolumns\n\tx\tc\t1\nK\xF6ln c 1\nbounds\n lo b x -1\n up b K\xF6ln "
      "2\nendata";
  const Model clean = from_text("\\ @uncertain Köln\nmin x + Köln\nbounds\nKöln <= 2\nx >= -1\nend\n");
  for (const std::string& latin : {lp, mps}) {
    for (const std::string& bytes :
         {latin, latin + "\x1A", "\xEF\xBB\xBF" + decoded(latin, ""), "\xFF\xFE" + widened(latin, 2, false),
          "\xFE\xFF" + widened(latin, 2, true), widened(latin, 2, false), widened(latin, 2, true),
          "\xFF\xFE\0\0"s + widened(latin, 4, false), gzipped("\xFF\xFE" + widened(latin, 2, false)),
          gzipped(latin.substr(0, 20)) + gzipped(latin.substr(20))}) {
      EXPECT_EQ(difference(clean, read(scratch.write("model.TXT", bytes))), "");
    }
  }
  EXPECT_EQ(decoded("\xFF\xFE\x3D\xD8\x00\xDE\r\0\n\0"s, ""), "😀\n");
  EXPECT_EQ(decoded("\x80 5", ""), "€ 5");
}

TEST(Encodings, TypographyIsNeverReadIntoAName) {
  EXPECT_EQ(difference(from_text(decoded("min −x\u00A0+ y\nst\nx−y ≤ 2\nend", "")),
                       from_text("min -x + y\nst\nx - y <= 2\nend")),
            "");
  EXPECT_THAT(refusal([] { return from_text("min –x\nend"); }), HasSubstr("a dash"));
}

TEST(Encodings, ATypographicOperatorInAWordIsNoName) {
  for (const std::string formula : {"a–b", "a—c", "a‑1", "2×a", "2 ×c", "a·b", "a²", "c–d"}) {
    EXPECT_THAT(refusal([&] { return from_text("min a + b\nst\n" + formula + " >= 1\nend"); }),
                AllOf(HasSubstr(":3: "), HasSubstr("from a word processor")))
        << formula;
  }
}

TEST(Encodings, ANameMayHoldADash) {
  const Draft recurring = read_draft("min Rhein–Main\nst\nRhein–Main >= 1\nend", "m");
  EXPECT_THAT(recurring.warnings, ElementsAre(HasSubstr("Rhein–Main is read as one name")));
  // The first is laid out as Seawall writes it.
  for (const char* text :
       {"Minimize\n cost: + 1 Bounds + 2 a–b\nSubject To\nBounds\nEnd\n", "min a + a–b\nbounds\na–b <= 1\nend"}) {
    const Draft draft = read_draft(text, "m");
    EXPECT_EQ(draft.variables.at(1).name, "a–b");
    EXPECT_THAT(draft.warnings, IsEmpty());
    EXPECT_EQ(difference(from_text(text), from_text(to_lp(from_text(text)))), "");
  }
}

TEST(Encodings, WhatIsNoTextSaysWhatItIs) {
  const auto fault = [](const std::string& bytes) {
    return refusal([&] { return read(Scratch().write("m", bytes)); });
  };
  std::string packed = gzipped("min x\nend\n");
  EXPECT_THAT(fault(packed.substr(0, packed.size() - 3)), HasSubstr("damaged or cut short"));
  ++packed[12];
  EXPECT_THAT(fault(packed), HasSubstr("damaged or cut short"));
  EXPECT_THAT(fault("PK\x03\x04..."), HasSubstr("spreadsheet"));
  EXPECT_THAT(fault("min x\n\0\0end"s), HasSubstr("m:2: this is not plain text"));
  EXPECT_THAT(fault("\xFF\xFEm\0i"s), HasSubstr("damaged"));
}

TEST(Limits, AreHeld) {
  const Scratch scratch;
  std::filesystem::resize_file(scratch.write("sparse.lp", ""), largest_file + 1);
  EXPECT_THAT(refusal([&] { return read(scratch.path("sparse.lp")); }), HasSubstr("limit of 1073741824 bytes"));
  std::filesystem::remove(scratch.path("sparse.lp"));
  EXPECT_THAT(refusal([] { return read_bytes("/dev/zero", 1000); }), HasSubstr("limit of 1000 bytes"));

  const std::string packed = gzipped(std::string(5000, ' '));
  EXPECT_EQ(unpacked(packed, "m", 5000).size(), 5000);
  EXPECT_THAT(refusal([&] { return unpacked(packed, "m", 4999); }), HasSubstr("unpacks to more than"));
  EXPECT_THAT(refusal([&] { return unpacked(packed + gzipped("x"), "m", 5000); }), HasSubstr("unpacks to more than"));
  EXPECT_THAT(refusal([] { return decoded("123\n1234", "m", 3); }), HasSubstr("m:2: this line is longer"));
  EXPECT_LT(refusal([] { return from_text(std::string(100'000, 'x')); }).size(), 2000);
}

TEST(Limits, GzipGetsTheRoomThatItNeeds) {
  const std::string blank(3'000'000, ' ');
  EXPECT_EQ(unpacked(gzipped(blank) + gzipped("x") + std::string(8, '\0'), "m"), blank + "x");
  EXPECT_LT(unpacked(gzipped(blank), "m").capacity(), 3 * blank.size());
}

TEST(Numbers, ThoseThatTheSolverWouldDropOrRefuseGetAMessage) {
  const auto model = [](const char* bounds) {
    return from_text("min x + y\nst\na: x + 1e-17 y >= 1\nb: x + y >= 2\nbounds\n"s + bounds + "\nend");
  };
  const Result harmless = model("y <= 10").solve();
  expect_optimum(harmless, 2);
  EXPECT_THAT(harmless.notes, Contains(HasSubstr("the coefficient of y in a is too small")));
  EXPECT_THAT(harmless.assumptions, IsEmpty());
  EXPECT_THAT(model("").solve().assumptions, ElementsAre(HasSubstr("y in a is too small")));
  EXPECT_THAT(model("").check(), HasSubstr("counts as 0"));

  // A small number that units explain is scaled, not dropped.
  const Result scaled = from_text("min 1e-11 x\nst\na: 1e-11 x >= 3\nend").solve();
  expect_optimum(scaled, 3);
  EXPECT_THAT(scaled.assumptions, IsEmpty());
  expect_optimum(from_text("min x\nst\na: 1e16 x >= 3e16\nend").solve(), 3);
  EXPECT_THAT(refusal([] { return from_text("min n\nst\na: 1e-5 n >= 1e18\ngeneral\nn\nend").solve(); }),
              HasSubstr(":3: the right-hand side of row a is too large"));
}

}  // namespace
}  // namespace seawall
