#include "cli/answer.hpp"

#include <chrono>
#include <iostream>
#include <optional>

#include "cli/display.hpp"
#include "cli/signals.hpp"
#include "disk/output_file.hpp"

namespace seawall::cli {
namespace {

// Where results go. All of it is checked before the solve.
class Outputs {
 public:
  explicit Outputs(const Arguments& arguments) : json_on_stdout_(arguments.json == "-") {
    std::vector<std::string> taken = arguments.source.paths();
    taken.insert(taken.end(), {arguments.decision, arguments.scenario});
    if (!arguments.options.checkpoint.empty()) keep_apart(arguments.options.checkpoint, taken);
    taken.push_back(arguments.options.checkpoint.string());
    if (!arguments.json.empty() && !json_on_stdout_) json_.emplace(arguments.json, taken);
  }

  [[nodiscard]] std::ostream& for_people() const { return json_on_stdout_ ? std::cerr : std::cout; }

  void deliver(const std::string& json) const {
    if (json_on_stdout_) std::cout << json;
    try {
      if (json_) json_->write(json);
    } catch (const std::system_error& error) {
      std::cout << json;
      throw std::runtime_error(std::string(error.what()) + "; the result is on standard output instead");
    }
  }

 private:
  bool json_on_stdout_;
  std::optional<OutputFile> json_;
};

}  // namespace

void answer(const Arguments& arguments) {
  const auto start = std::chrono::steady_clock::now();
  const Outputs outputs(arguments);
  const Model model = arguments.source.read();
  const auto values = [&](const std::string& path, Stage stage) {
    return path.empty() ? Values{} : read_values(path, model, stage);
  };
  const Values decision = values(arguments.decision, Stage::first_stage);
  const Values scenario = values(arguments.scenario, Stage::uncertain);

  Options options = arguments.options;
  const std::chrono::duration<double> reading = std::chrono::steady_clock::now() - start;
  if (options.time_limit > 0) options.time_limit = std::max(0.0, options.time_limit.value() - reading.count());
  ProgressLog log(outputs.for_people());
  options.progress = [&](const Progress& progress) {
    if (!arguments.quiet) log(progress);
    return !asked_to_stop();
  };
  catch_signals();

  Result result;
  if (arguments.decision.empty()) {
    result = model.solve(options);
  } else {
    result =
        arguments.scenario.empty() ? model.evaluate(decision, options) : model.respond(decision, scenario, options);
  }
  if (!arguments.quiet) print_summary(outputs.for_people(), result);
  outputs.deliver(to_json(result));
}

}  // namespace seawall::cli
