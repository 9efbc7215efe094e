#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <filesystem>
#include <fstream>
#include <string>

#include "difference.hpp"
#include "disk/bytes.hpp"
#include "io/model_file.hpp"
#include "seawall/seawall.hpp"

namespace seawall {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

inline Model from_text(const std::string& text, const Declarations& declarations = {}) {
  return declare_stages(read_draft(text, "model.lp"), declarations);
}

inline std::string example(const std::string& name) { return SEAWALL_ROOT "/examples/" + name; }
inline std::string data(const std::string& name) { return SEAWALL_ROOT "/tests/data/" + name; }

/// The message of the InputError that the action throws.
template <class Action>
std::string refusal(const Action& action) {
  try {
    static_cast<void>(action());
  } catch (const InputError& error) {
    return error.what();
  }
  return "nothing was refused";
}

inline double objective(const Result& result) { return result.objective.value_or(NAN); }
inline double bound(const Result& result) { return result.bound.value_or(NAN); }

/// Optimal, with both bounds within the default gap of the value.
inline void expect_optimum(const Result& result, double value) {
  EXPECT_EQ(to_string(result.status), "optimal");
  const double gap = 1.01e-4 * std::max(1.0, std::abs(value));
  EXPECT_NEAR(objective(result), value, gap);
  EXPECT_NEAR(bound(result), value, gap);
}

/// An empty folder for one test, in the build folder.
class Scratch {
 public:
  Scratch() {
    const testing::TestInfo* test = testing::UnitTest::GetInstance()->current_test_info();
    folder_ = std::filesystem::current_path() / "scratch" / (std::string(test->test_suite_name()) + "." + test->name());
    std::filesystem::remove_all(folder_);
    std::filesystem::create_directories(folder_);
  }

  [[nodiscard]] std::string path(const std::string& name) const { return (folder_ / name).string(); }
  [[nodiscard]] std::string write(const std::string& name, const std::string& text) const {
    std::ofstream(path(name), std::ios::binary) << text;
    return path(name);
  }

 private:
  std::filesystem::path folder_;
};

}  // namespace seawall
