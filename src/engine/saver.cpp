#include "engine/saver.hpp"

#include <fmt/format.h>

#include <utility>

#include "engine/clock.hpp"

namespace seawall {

Saver::Saver(const ModelData& model, const Options& options, Relay relay, Board& board)
    : board_(&board), relay_(std::move(relay)) {
  if (!options.checkpoint.empty()) {
    std::optional<Checkpoint> saved = file_.emplace(model, options).load();
    if (!saved) return;
    board.take_up(std::move(*saved));
    board.note(
        fmt::format("resumed from {} after iteration {}", options.checkpoint.string(), board.result.iterations.size()));
  } else if (relay_.state != nullptr) {
    fingerprint_ = fingerprint(model);
    const std::string_view state = *relay_.state;
    Checkpoint fresh;
    for (Point& point : relay_.scenarios) {
      point.resize(model.variables.size());
      fresh.master_state.cuts.push_back({.point = std::move(point)});
    }
    board.take_up(state.starts_with(fingerprint_) ? read_state(state.substr(fingerprint_.size()), model) : fresh);
  }
}

bool Saver::must_wait(double seconds) const { return seconds < next_at_ && board_->version() != version_; }

// A checkpoint that cannot be saved is no reason to lose the solve as well.
void Saver::save(double seconds, bool forced) {
  if (!file_ && relay_.state == nullptr) return;
  if (board_->version() == version_ && !forced) return;
  version_ = board_->version();
  const Clock watch(infinity);
  Checkpoint now = board_->checkpoint();
  now.result.seconds = seconds;
  try {
    if (file_) {
      file_->save(now);
    } else {
      *relay_.state = fingerprint_ + state_text(now);
      relay_.saved(now.master_state);
    }
  } catch (const std::system_error& error) {
    board_->note(fmt::format("the checkpoint may be out of date: {}", error.what()));
  }
  constexpr double most_share_of_time = 0.02;
  next_at_ = seconds + watch.seconds() / most_share_of_time;
}

}  // namespace seawall
