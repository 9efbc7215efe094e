// What a solve has proven and learnt, in a file that a later run of the same model goes on from.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "disk/output_file.hpp"
#include "form/cut.hpp"
#include "model/model_data.hpp"

namespace seawall {

/// How closely linear models have been fitted to a curved one.
struct Refinement {
  int folds = 0;
  std::vector<Point> breakpoints{};
  Point balances{};
  /// Where the solves of the relaxation and of the restriction stand, as their relays have it.
  std::array<std::string, 2> solves{};
};

/// How far the workers of a model with periods have come. The tree's paths are among the master's cuts.
struct MultistageState {
  /// The states that dual dynamic programming has visited, with no costs.
  std::vector<CostToGo> visited{};
  /// What each worker has had of the effort, and the counts that it keeps. They only steer.
  std::map<std::string, double> counts{};
};

/// A solve that is a step of another is interrupted at the first of these.
struct Enough {
  double effort = infinity;
  /// Once its bound, or its guarantee, is as good as this cost.
  double bound = infinity;
  double guarantee = -infinity;
  /// Once only the proof of its candidate is left to do.
  bool skips_proof = false;
};

/// For such a step. It keeps its checkpoint there, and goes on from it if it is of its own model.
struct Relay {
  std::string* state = nullptr;
  std::function<void(const MasterState&)> saved{};
  /// For C&CG over a fixed set: members of it that a new solve starts with. Later columns may be left out.
  std::vector<Point> scenarios{};
  Enough enough{};
};

/// All in the model's own units, so that it does not depend on how a release scales them. Costs are minimised.
struct Checkpoint {
  double lower = -infinity;
  double upper = infinity;
  /// The cost from which the bounds on x were derived, if they were.
  double ceiling = infinity;
  Care care{};
  MasterState master_state{};
  Refinement refinement{};
  MultistageState multistage{};
  /// Only its values, policy, candidate, assumptions, iterations and seconds count.
  Result result{};
};

class CheckpointFile {
 public:
  /// Throws InputError if `options.checkpoint` cannot be written.
  CheckpointFile(const ModelData& model, const Options& options);

  /// Empty if there is no file yet. Throws InputError for one that is damaged, or of another model or method.
  [[nodiscard]] std::optional<Checkpoint> load() const;
  /// Throws std::system_error.
  void save(const Checkpoint& checkpoint) const;

 private:
  const ModelData* model_;
  std::filesystem::path path_;
  OutputFile output_;
  std::string fingerprint_;
  std::string method_;
};

/// The same for two models only if they have the same variables and rows, in the same order.
std::string fingerprint(const ModelData& model);
/// The same, but the variables may be in any order.
std::string fingerprint_by_names(const ModelData& model);

/// The file's second line. Reading throws InputError for whatever does not fit the model.
std::string state_text(const Checkpoint& checkpoint);
Checkpoint read_state(std::string_view text, const ModelData& model);

}  // namespace seawall
