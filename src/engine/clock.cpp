#include "engine/clock.hpp"

#include <string>
#include <utility>

namespace seawall {
namespace {

struct PhaseName {
  const char* word;
  const char* activity;
};

constexpr std::array<PhaseName, 5> phase_names{{{.word = "preparation", .activity = "deriving bounds"},
                                                {.word = "master", .activity = "choosing a decision"},
                                                {.word = "polish", .activity = "polishing a decision"},
                                                {.word = "search", .activity = "searching for a worst case"},
                                                {.word = "proof", .activity = "proving a worst case"}}};

}  // namespace

double Clock::seconds() const {
  return earlier_seconds_ + std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

void Clock::resume_after(double earlier_seconds) {
  earlier_seconds_ = phase_start_ = earlier_seconds;
  deadline_ += earlier_seconds;
}

void Clock::enter(Phase phase) {
  const double start = std::exchange(phase_start_, seconds());
  spent_.at(static_cast<std::size_t>(std::exchange(phase_, phase))) += phase_start_ - start;
}

const char* Clock::phase_name() const { return phase_names.at(static_cast<std::size_t>(phase_)).word; }

const char* Clock::activity() const { return phase_names.at(static_cast<std::size_t>(phase_)).activity; }

void Clock::add_times(Values& statistics) {
  enter(phase_);
  for (std::size_t k = 0; k < spent_.size(); ++k) {
    statistics.set(std::string(phase_names.at(k).word) + "_seconds", spent_.at(k));
  }
}

}  // namespace seawall
