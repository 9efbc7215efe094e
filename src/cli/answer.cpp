#include "cli/answer.hpp"

#include <chrono>
#include <iostream>
#include <optional>

#include "cli/display.hpp"
#include "cli/signals.hpp"
#include "io/encoding.hpp"
#include "io/scenario_file.hpp"
#include "io/text_file.hpp"
#include "io/values_file.hpp"
#include "tasks/out_of_memory.hpp"

namespace seawall::cli {
namespace {

// One run of the command. All of its outputs are checked before it reads or solves.
class Invocation {
 public:
  explicit Invocation(const Arguments& arguments)
      : arguments_(&arguments), out_(arguments.standard_output ? &std::cerr : &std::cout), log_(*out_) {
    std::vector<std::string> taken = arguments.source.paths();
    taken.insert(taken.end(), {arguments.decision, arguments.initial, arguments.scenario, arguments.scenarios});
    if (!arguments.options.checkpoint.empty()) keep_apart(arguments.options.checkpoint, taken);
    taken.push_back(arguments.options.checkpoint.string());
    if (!arguments.report.empty() && !prints_page()) report_.emplace(arguments.report, ".html", taken);
    taken.push_back(arguments.report);
    if (!arguments.json.empty() && arguments.json != "-") json_.emplace(arguments.json, ".json", taken);
  }

  /// The time that reading took counts toward the limit.
  Options start(const Model& model) {
    Options options = arguments_->options;
    for (const std::string& text : arguments_->mappings) options.mappings.push_back(parse_mapping(text, model));
    for (const std::string& text : arguments_->solver_options) {
      const std::size_t sign = text.find('=');
      if (sign == std::string::npos) throw InputError("--solver-option " + text + " has no value; write NAME=VALUE");
      options.solver_options[text.substr(0, sign)] = text.substr(sign + 1);
    }
    const std::chrono::duration<double> reading = std::chrono::steady_clock::now() - start_;
    if (options.time_limit > 0) options.time_limit = std::max(0.0, options.time_limit.value() - reading.count());
    options.progress = [this](const Progress& progress) {
      if (!arguments_->quiet) log_(progress);
      return !asked_to_stop();
    };
    catch_signals();
    return options;
  }

  template <class Answer>
  void deliver(const Answer& answer, const std::string& json) const {
    if (!arguments_->quiet) print_summary(*out_, answer);
    if (arguments_->json == "-") arguments_->standard_output.value().write(json);
    try {
      if (json_) json_->write(json);
    } catch (const std::system_error& error) {
      std::cout << json;
      const std::string stream = prints_page() ? "standard error" : "standard output";
      throw std::runtime_error(std::string(error.what()) + "; the result is on " + stream + " instead");
    }
  }

  /// The notes are about the files that were read.
  void deliver(const Model& model, Result result, const std::vector<std::string>& notes) const {
    result.notes.insert(result.notes.begin(), notes.begin(), notes.end());
    deliver(result, to_json(result));
    if (arguments_->statistics) print_statistics(*out_, result.statistics);
    if (report_) report_->write(to_html(model, result));
    if (prints_page()) arguments_->standard_output.value().write(to_html(model, result));
    if (result.status == Status::out_of_memory) throw std::bad_alloc();
  }

 private:
  [[nodiscard]] bool prints_page() const { return arguments_->standard_output && arguments_->json != "-"; }

  const Arguments* arguments_;
  std::ostream* out_;
  ProgressLog log_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::optional<TextFile> json_;
  std::optional<TextFile> report_;
};

Result solution(const Arguments& arguments, const Model& model, Invocation& run, std::vector<std::string>& notes) {
  Values initial =
      arguments.initial.empty() ? Values{} : read_values(arguments.initial, model, Stage::first_stage, notes);
  Options options = run.start(model);
  options.initial = std::move(initial);
  return model.solve(options);
}

Result evaluation(const Arguments& arguments, const Model& model, Invocation& run, std::vector<std::string>& notes) {
  const Values decision = read_values(arguments.decision, model, Stage::first_stage, notes);
  if (!arguments.scenarios.empty()) {
    const ScenarioTable table =
        scenarios_in(read_text(arguments.scenarios), arguments.scenarios, ModelData::of(model), notes);
    return model.evaluate_scenarios(decision, table, run.start(model));
  }
  if (arguments.scenario.empty()) return model.evaluate(decision, run.start(model));
  const Values scenario = read_values(arguments.scenario, model, Stage::uncertain, notes);
  return model.respond(decision, scenario, run.start(model));
}

}  // namespace

void answer(const Arguments& arguments) {
  Invocation run(arguments);
  const Model model = arguments.source.read();
  std::vector<std::string> notes;
  const auto task = arguments.decision.empty() ? solution : evaluation;
  run.deliver(model, even_if_out_of_memory([&] { return task(arguments, model, run, notes); }), notes);
}

void give_comparison(const Arguments& arguments) {
  Invocation run(arguments);
  const Model model = arguments.source.read();
  std::vector<std::string> notes;
  const Values scenario = read_nominal_scenario(arguments.scenario, model, notes);
  run.deliver(model, even_if_out_of_memory([&] { return model.compare(scenario, run.start(model)); }), notes);
}

void give_bounds(const Arguments& arguments) {
  Invocation run(arguments);
  const Model model = arguments.source.read();
  const std::vector<Bound> bounds = model.bounds(run.start(model));
  run.deliver(bounds, bounds_to_json(bounds));
}

}  // namespace seawall::cli
