#include "support.hpp"

namespace seawall {
namespace {

constexpr const char* parameters =
    "@MAT\ncover stock u -0.25\n@OBJ\nbuy u 1\n__constant u 0.2\n@RHS\ncover u 1\ncover u 1\n";
constexpr const char* stages =
    "@NUMVARS\n1\n@NUMCONSTRS\n1\n@VARSBEGIN\nbuy 0\n@VARSEND\n@CONSTRSBEGIN\ncover\n@CONSTRSEND\n@NAME\nn\n@MPS\nm\n";

Model instance(const std::string& par, const std::string& aux) {
  const Scratch scratch;
  return read_idol(
      {.model = scratch.write(
           "model.mps",
           "NAME m\nROWS\n N OBJ\n G cover\nCOLUMNS\n __constant OBJ 1\n stock OBJ 3 cover 1\n guard OBJ 20\n"
           " buy OBJ 2 cover 1\nRHS\n RHS cover 4\nBOUNDS\n FX B __constant 10\n UI B stock 2\n"
           " UI B guard 1\n UP B buy 50\nENDATA\n"),
       .set =
           scratch.write("set.mps",
                         "NAME s\nROWS\n N OBJ\n L cover\nCOLUMNS\n __constant OBJ 1\n u cover 1\n guard cover 2\nRHS\n"
                         " RHS cover 3\nBOUNDS\n FX B __constant 0\n UI B u 3\nENDATA\n"),
       .parameters = scratch.write("u.par", par),
       .stages = aux.empty() ? "" : scratch.write("s.aux", aux)});
}

TEST(Idol, TheFourFilesMakeOneModel) {
  EXPECT_EQ(difference(instance(parameters, stages), from_text(R"(\ @uncertain u
\ @recourse buy
\ @set limit
min 10 + 3 stock + 20 guard + 2 buy + 2 u + [ 2 buy * u ] / 2
st
 stock + buy - 2 u - [ 0.25 stock * u ] >= 4
 limit: u + 2 guard <= 3
bounds
 stock <= 2
 buy <= 50
 u <= 3
general
 stock u
binary
 guard
end)")),
            "");
  expect_optimum(instance(parameters, stages).solve(), 10 + 20 + 2 + 3 * 6);
}

TEST(Idol, WithoutStagesTheProblemIsStatic) {
  const Result result = instance(parameters, "").solve();
  expect_optimum(result, 50);
  EXPECT_EQ(result.first_stage.at("buy"), 6);
}

TEST(Idol, FaultsNameTheirFile) {
  const auto fault = [](const std::string& par, const std::string& aux) {
    return refusal([&] { return instance(par, aux); });
  };
  EXPECT_THAT(fault(parameters, "@NUMVARS\n1\n@VARSBEGIN\nbuy -2\n"),
              AllOf(HasSubstr("s.aux:4: "), HasSubstr("bilevel")));
  EXPECT_THAT(fault(parameters, "@NUMVARS\n2\n@VARSBEGIN\nbuy 0\n"), HasSubstr("cut short"));
  EXPECT_THAT(fault("@RHS\ncover v 1\n", stages), HasSubstr("u.par:2: v is no uncertain variable"));
  EXPECT_THAT(fault("@RHS\nother u 1\n", stages), HasSubstr("has no row other"));
  EXPECT_THAT(fault("@MAT\ncover u 1\n", stages), HasSubstr("row column u number"));
  EXPECT_THAT(fault(stages, parameters), HasSubstr("u.par:1: expected a section"));
}

}  // namespace
}  // namespace seawall
