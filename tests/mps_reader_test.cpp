#include "support.hpp"

namespace seawall {
namespace {

constexpr const char* head = "NAME t\nROWS\n N cost\n L r\nCOLUMNS\n x cost 1 r 2\n y r 1\n";

void expect_same(const std::string& mps, const std::string& lp) {
  EXPECT_EQ(difference(from_text(mps), from_text(lp)), "") << mps;
}

std::string mps_refusal(const std::string& sections) {
  return refusal([&] { return from_text(head + sections); });
}

TEST(MpsReader, Pulp4NegatesWhatItMaximisesAndPulp3DoesNot) {
  const auto file = [](const std::string& opening, const std::string& cost) {
    return opening + "NAME p\nROWS\n N OBJ\nCOLUMNS\n    sell      OBJ       " + cost + "\nENDATA\n";
  };
  expect_same(file("*SENSE:Maximize\n", "5.000000000000e+00"), "max 5 sell\nend");
  expect_same(file("*SENSE:Maximize\n", "5.000000000000e-01"), "max 0.5 sell\nend");
  expect_same(file("*SENSE:Maximize\n", "-5.000000000000e0"), "max 5 sell\nend");
  expect_same(file("*SENSE:Maximize\n", "-5.000000000000e-1"), "max 0.5 sell\nend");
  expect_same(file("*SENSE:Minimize\n", "5.000000000000e0"), "min 5 sell\nend");
  expect_same(file("OBJSENSE\n MAX\n", "5.000000000000e0"), "max 5 sell\nend");
}

TEST(MpsReader, TheFixedFormHasSpacesInNames) {
  const Model model = from_text(
      "* @uncertain lost?u\n"
      "NAME          TWO WORDS\n"
      "ROWS\n"
      " G  NEED 1\n"
      " N  MY COST\n"
      "COLUMNS\n"
      "    BUY NOW   MY COST           3.     NEED 1            1.             CARD0001\n"
      "    lost u    NEED 1           -1.\n"
      "RHS\n"
      "              NEED 1           5D0\n"
      "BOUNDS\n"
      " UP MY SET    lost u             2\n"
      "ENDATA\n",
      {.robust = {"NEED?1"}});
  const Result result = model.solve();
  expect_optimum(result, 21);
  EXPECT_EQ(result.first_stage.at("BUY NOW"), 7);
}

TEST(MpsReader, EveryWayToMaximize) {
  for (const char* mark : {"OBJSENSE MAX\n", "objsense\n  maximize\n", "OBJSENSE\nMAX\n", "*SENSE:Maximize\n"}) {
    expect_same(std::string(mark) + head + "RHS\n rhs cost 4\nENDATA", "max x - 4\nst\nr: 2 x + y <= 0\nend");
  }
}

TEST(MpsReader, Ranges) {
  expect_same(
      "ROWS\n G a\n L b\n E c\n E d\n N cost\nCOLUMNS\n x a 1 b 1\n x c 1 d 1\nRHS\n a 5 b 5\n c 5 d 5\nRANGES\n"
      " R a -2 b 2\n R c 2 d -2\nENDATA",
      "min\nst\n5 <= x <= 7\n3 <= x <= 5\n5 <= x <= 7\n3 <= x <= 5\nend");
}

TEST(MpsReader, Bounds) {
  const auto expect = [](const std::string& cards, const std::string& bounds) {
    expect_same(head + ("BOUNDS\n" + cards) + "\nENDATA", "min x\nst\n2 x + y <= 0\nbounds\n" + bounds + "\nend");
  };
  expect(" FR B x\n FX B y 2", "x free\ny = 2");
  expect(" MI x\n UP x 3\n PL y", "-inf <= x <= 3");
  expect(" BV B x 1\n LI B y -2\n UI B y 1e30", "y >= -2\nbinary\nx\ngeneral\ny");
  expect(" lo B x -Infinity $ a remark\n up B y +inf", "x free");
  expect(" UP B x -1\n LO B x -5", "-5 <= x <= -1");
}

TEST(MpsReader, NoBoundIsLostWithoutAWord) {
  expect_same(head + std::string("BOUNDS\n FX B x 1\n BV B x\n UP B y 0\n BV B y\nENDATA"),
              "min x\nst\n2 x + y <= 0\nbounds\nx = 1\ny = 0\ngeneral\nx y\nend");
  for (const std::string cards :
       {" UP B x 3\n FR B x", " LO B x 3\n MI B x", " FX B x 3\n PL B x", " BV B x\n FR B x"}) {
    EXPECT_THAT(mps_refusal("BOUNDS\n" + cards + "\nENDATA"), HasSubstr(":10: this line wipes out")) << cards;
  }
  EXPECT_THAT(mps_refusal("BOUNDS\n FX B x 3\n BV B x\nENDATA"), HasSubstr("leave it no value"));
}

TEST(MpsReader, InTheFixedFormABlankNameIsTheColumnAbove) {
  expect_same(
      "ROWS\n N  cost\n L  a\n G  b\nCOLUMNS\n"
      "    x         cost                1.\n"
      "              a                   2.   b                   3.\n"
      "    y         a                   4.\n"
      "              b                   5.\n"
      "ENDATA",
      "min x\nst\n2 x + 4 y <= 0\n3 x + 5 y >= 0\nend");
}

TEST(MpsReader, NotesAfterTheEndArePassedOver) {
  const std::string text = head + std::string("ENDATA\nName of the source: a survey\n x 3\n");
  expect_same(text, "min x\nst\n2 x + y <= 0\nend");
  EXPECT_THAT(read_draft(text, "m").warnings, ElementsAre("m:9: the text after ENDATA is passed over"));
  EXPECT_THAT(mps_refusal("ENDATA\nNAME t\nQMATRIX\n x x 1\nENDATA"), HasSubstr(":10: this line stands after ENDATA"));
}

TEST(MpsReader, WhereReadersDifferTheChoiceIsSaid) {
  const Result marked = from_text("ROWS\n N c\nCOLUMNS\n M 'MARKER' 'INTORG'\n x c -1\nENDATA").solve();
  expect_optimum(marked, -1);
  EXPECT_THAT(marked.notes, Contains(HasSubstr(":5: x is an integer with no bounds, and is read as binary")));
  const Result negative = from_text("ROWS\n N c\n N d\nCOLUMNS\n x c -1 d 1\nBOUNDS\n UP B x -2\nENDATA").solve();
  expect_optimum(negative, 2);
  EXPECT_THAT(negative.notes, AllOf(Contains(HasSubstr("minus infinity")), Contains(HasSubstr("row d has type N"))));
}

TEST(MpsReader, EachQuadraticSectionHasItsOwnFactor) {
  const std::string lp = "min x + [ 6 x * y + 4 x ^ 2 ] / 2\nst\n2 x + y + [ 5 x * y ] <= 0\nend";
  for (const char* objective :
       {"QUADOBJ\n x y 3\n x x 4\n", "QMATRIX\n x y 3\n y x 3\n x x 4\n", "QSECTION cost\n y x 3 \n x x 4\n"}) {
    expect_same(head + std::string(objective) + "QCMATRIX r\n x y 2.5\n y x 2.5\nENDATA", lp);
  }
  EXPECT_THAT(mps_refusal("QUADOBJ\n x y 3\n y x 3\nENDATA"), HasSubstr("in both orders"));
  EXPECT_THAT(mps_refusal("QMATRIX\n x y 3\nENDATA"), HasSubstr("only once"));
}

TEST(MpsReader, WhatCannotBeHonouredIsRefusedByName) {
  EXPECT_THAT(mps_refusal("SOS\n S1 SOS s\n x 1\nENDATA"), HasSubstr(":9: the section SOS"));
  EXPECT_THAT(mps_refusal("GENCONS\n MAX m\n  x\nENDATA"), HasSubstr("the section GENCONS"));
  EXPECT_THAT(mps_refusal("CSECTION k 0 QUAD\n x\nENDATA"), HasSubstr("the section CSECTION"));
  EXPECT_THAT(mps_refusal("BOUNDS\n SC B x 4\nENDATA"), HasSubstr("semi-continuous"));
  EXPECT_THAT(mps_refusal(" S1 M 'MARKER' 'SOSORG'\nENDATA"), HasSubstr("'SOSORG'"));
  EXPECT_THAT(mps_refusal("NOVELTY\n x r 1\nENDATA"), HasSubstr("NOVELTY is not a section"));
  EXPECT_THAT(mps_refusal("ROWS\n N second 1 1 0 0\nENDATA"), HasSubstr("several objectives"));
}

TEST(MpsReader, FaultsNameTheirLine) {
  EXPECT_THAT(mps_refusal(""), HasSubstr("without ENDATA"));
  EXPECT_THAT(mps_refusal("ENDATA\nQSECTION cost"), HasSubstr(":9: this line stands after ENDATA"));
  EXPECT_THAT(mps_refusal(" z s 1\nENDATA"), HasSubstr(":8: there is no row s"));
  EXPECT_THAT(mps_refusal(" y r 1\nENDATA"), HasSubstr(":8: y has a second entry"));
  EXPECT_THAT(mps_refusal(" x r 1\nENDATA"), HasSubstr(":8: column x comes again"));
  EXPECT_THAT(mps_refusal(" z r 1,5\nENDATA"), HasSubstr("decimal point"));
  EXPECT_THAT(mps_refusal(" z r NaN\nENDATA"), HasSubstr(":8: NaN is not a number"));
  EXPECT_THAT(mps_refusal(" z r 1e25\nENDATA"), HasSubstr("keep coefficients below"));
  EXPECT_THAT(mps_refusal("RHS\n A r 1\n B cost 2\nENDATA"), HasSubstr("both A and B"));
  EXPECT_THAT(mps_refusal("BOUNDS\n UP x\nENDATA"), HasSubstr(":9: a line under BOUNDS"));
}

}  // namespace
}  // namespace seawall
