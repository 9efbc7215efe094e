// The fuzzer's seeds, and the inputs with which it once found a fault.
#include "fuzz/readers.hpp"
#include "support.hpp"

namespace seawall {
namespace {

TEST(Fuzzing, KeptInputsAreReadOrRefused) {
  for (const auto& entry : std::filesystem::directory_iterator(data("fuzz"))) {
    EXPECT_NO_THROW(try_reader(read_bytes(entry.path()))) << entry.path();
  }
}

}  // namespace
}  // namespace seawall
