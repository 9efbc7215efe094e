// Keeps a board's checkpoint up to date: in a file, or with the solve that this one is a step of.
#pragma once

#include "engine/board.hpp"

namespace seawall {

class Saver {
 public:
  /// Takes up the checkpoint of the options or the state of the relay, if there is one.
  Saver(const ModelData& model, const Options& options, Relay relay, Board& board);

  /// Whether the board has changed, but the last save was too recent for another.
  [[nodiscard]] bool must_wait(double seconds) const;
  /// Does nothing if the board has not changed, unless it is `forced`.
  void save(double seconds, bool forced);

 private:
  Board* board_;
  std::optional<CheckpointFile> file_;
  Relay relay_;
  std::string fingerprint_;
  std::size_t version_ = 0;
  double next_at_ = 0;
};

}  // namespace seawall
