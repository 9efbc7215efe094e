#pragma once

#include <cstdint>
#include <cstdlib>
#include <random>
#include <string>
#include <utility>
#include <vector>

namespace tiny {

/// The first seed and their count: those of SEAWALL_SEEDS=FIRST:COUNT, or else six.
inline std::pair<std::uint32_t, std::uint32_t> seeds() {
  const char* asked = std::getenv("SEAWALL_SEEDS");  // NOLINT(concurrency-mt-unsafe)
  const std::string text = asked == nullptr ? "0:6" : asked;
  return {std::stoul(text), std::stoul(text.substr(text.find(':') + 1))};
}

// The standard's distributions differ between libraries; the engine does not.
class Dice {
 public:
  explicit Dice(std::uint32_t seed) : engine_(seed) {}
  int roll(int least, int most) { return least + static_cast<int>(engine_() % (most - least + 1)); }
  bool chance(int percent) { return roll(1, 100) <= percent; }
  int nonzero(int least, int most) {
    const int value = roll(least, most);
    return value == 0 ? most : value;
  }
  int pick(const std::vector<int>& items) { return items[roll(0, static_cast<int>(items.size()) - 1)]; }

 private:
  std::mt19937 engine_;
};

}  // namespace tiny
