#include "cli/answer.hpp"

#include <chrono>
#include <functional>
#include <iostream>
#include <optional>

#include "cli/display.hpp"
#include "cli/given.hpp"
#include "cli/signals.hpp"
#include "io/rule_table.hpp"
#include "io/scenario_file.hpp"
#include "io/text_file.hpp"
#include "model/periods.hpp"
#include "report/reasons.hpp"
#include "tasks/ambiguity.hpp"
#include "tasks/explanation.hpp"
#include "tasks/multistage.hpp"
#include "tasks/out_of_memory.hpp"
#include "tuning/constants.hpp"

namespace seawall::cli {
namespace {

// One run of the command. All of its outputs are checked before it reads or solves.
class Invocation {
 public:
  explicit Invocation(const Arguments& arguments)
      : arguments_(&arguments), out_(arguments.standard_output ? &std::cerr : &std::cout), log_(*out_) {
    std::vector<std::string> taken = arguments.inputs();
    if (!arguments.options.checkpoint.empty()) keep_apart(arguments.options.checkpoint, taken);
    taken.push_back(arguments.options.checkpoint.string());
    if (!arguments.report.empty() && !prints_page()) report_.emplace(arguments.report, ".html", taken);
    taken.push_back(arguments.report);
    if (!arguments.certificate.empty()) certificate_.emplace(arguments.certificate, ".csv", taken);
    taken.push_back(arguments.certificate);
    if (!arguments.rule.empty()) rule_.emplace(arguments.rule, ".csv", taken);
    taken.push_back(arguments.rule);
    if (!arguments.json.empty() && arguments.json != "-") json_.emplace(arguments.json, ".json", taken);
  }

  /// The time that reading took counts toward the limit.
  Options start(const Model& model) {
    Options options = arguments_->options;
    options.certify = certificate_.has_value();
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
    const std::optional<Policy> rule = rule_ ? rule_of(model, result) : std::nullopt;
    deliver(report::without_deviations(ModelData::of(model), result), to_json(result));
    if (arguments_->statistics) print_statistics(*out_, result.statistics);
    if (certificate_ && result.certificate) certificate_->write(to_csv(result.certificate->scenarios));
    if (rule_ && rule) rule_->write(rule_table(*rule, ModelData::of(model)));
    if (report_) report_->write(to_html(model, result, arguments_->page));
    if (prints_page()) arguments_->standard_output.value().write(to_html(model, result, arguments_->page));
    if (result.status == Status::out_of_memory) throw std::bad_alloc();
  }

 private:
  std::optional<Policy> rule_of(const Model& model, Result& result) const {
    Options options = arguments_->options;
    options.progress = [](const Progress&) { return !asked_to_stop(); };
    if (options.time_limit) options.time_limit = std::max(1.0, *options.time_limit - result.seconds);
    try {
      return affine_policy_of(model, result, options);
    } catch (const InputError& error) {
      result.notes.push_back(arguments_->rule + " was not written: " + error.what());
      return std::nullopt;
    }
  }

  [[nodiscard]] bool prints_page() const { return arguments_->standard_output && arguments_->json != "-"; }

  const Arguments* arguments_;
  std::ostream* out_;
  ProgressLog log_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::optional<TextFile> json_;
  std::optional<TextFile> report_;
  std::optional<TextFile> certificate_;
  std::optional<TextFile> rule_;
};

// The task reads what else it needs, and only then starts the clock.
void answer(const Arguments& arguments,
            const std::function<Result(const Model&, Given&, const std::function<Options()>& start)>& task) {
  Invocation run(arguments);
  std::vector<std::string> notes;
  const Model model = arguments.model(notes);
  Given given(arguments, model);
  given.notes = std::move(notes);
  const auto start = [&] {
    Options options = run.start(model);
    options.keep = given.kept();
    return options;
  };
  Result result = even_if_out_of_memory([&] { return task(model, given, start); });
  run.deliver(model, std::move(result), given.notes);
}

}  // namespace

std::vector<std::string> Arguments::inputs() const {
  std::vector<std::string> paths = source.paths();
  std::ranges::copy(ambiguity.paths(), std::back_inserter(paths));
  paths.insert(paths.end(), {decision, initial, scenario, scenarios});
  return paths;
}

void give_solution(const Arguments& arguments) {
  answer(arguments, [&](const Model& model, Given& given, const auto& start) {
    if (!arguments.rule.empty()) demand_worst_case(model, "--rule");
    Values initial = arguments.initial.empty() ? Values{} : given.decision(arguments.initial);
    Options options = start();
    options.initial = std::move(initial);
    return model.solve(options);
  });
}

void give_evaluation(const Arguments& arguments) {
  answer(arguments, [&](const Model& model, Given& given, const auto& start) {
    const auto [decision, policy] = given.decision_and_policy(arguments.decision);
    if (arguments.scenario.empty() && arguments.scenarios.empty()) {
      if (policy)
        given.notes.emplace_back(
            "this is about the decision alone; the policy that came with it is run only on a scenario or a table");
      return model.evaluate(decision, start());
    }
    if (!arguments.scenarios.empty()) {
      const ScenarioTable table = given.table();
      return policy ? model.simulate_each(*policy, table, start()) : model.evaluate_scenarios(decision, table, start());
    }
    const Values scenario = policy || is_multistage(ModelData::of(model)) ? given.history() : given.scenario();
    return policy ? model.simulate(*policy, scenario, start()) : model.respond(decision, scenario, start());
  });
}

void give_explanation(const Arguments& arguments) {
  answer(arguments, [&](const Model& model, Given& given, const auto& start) {
    const Values decision = given.decision(arguments.decision);
    const Values nominal = given.scenario(true);
    return model.explain(decision, nominal, start());
  });
}

void give_comparison(const Arguments& arguments) {
  answer(arguments, [&](const Model& model, Given& given, const auto& start) {
    if (arguments.scenario.empty() && arguments.scenarios.empty() && ModelData::of(model).nominal.empty() &&
        WorstExpectation::of(model) == nullptr)
      throw InputError("--scenario is required, since the model has no nominal values; --help lists the options");
    if (arguments.explains) demand_worst_case(model, "an explanation");
    if (arguments.explains) demand_explainable(ModelData::of(model));
    const Values nominal = given.scenario(true);
    const ScenarioTable table = arguments.scenarios.empty() ? ScenarioTable{} : given.table();
    Steps steps(start());
    const Options options = steps.main_step(arguments.explains ? tuning::explanation::share_of_proof : 1);
    Result result =
        table.rows.empty() ? model.compare(nominal, options) : model.compare_scenarios(nominal, table, options);
    if (arguments.explains && result.objective)
      add_explanation(model, Values(result.nominal_scenario), {}, steps, result);
    result.seconds = std::max(result.seconds, steps.seconds());
    return result;
  });
}

void give_bounds(const Arguments& arguments) {
  Invocation run(arguments);
  const Model model = arguments.source.read();
  const std::vector<Bound> bounds = model.bounds(run.start(model));
  run.deliver(bounds, bounds_to_json(bounds));
}

}  // namespace seawall::cli
