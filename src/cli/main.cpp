#include <CLI/CLI.hpp>
#include <csignal>
#include <iostream>
#include <optional>

#include "cli/choice.hpp"
#include "cli/display.hpp"
#include "cli/generate.hpp"
#include "cli/output_file.hpp"
#include "seawall/seawall.hpp"

namespace seawall::cli {
namespace {

constexpr int program_failure = 1;
constexpr int bad_input = 2;

// NOLINTNEXTLINE(cppcoreguidelines-avoid-non-const-global-variables): a signal handler can reach nothing else
volatile std::sig_atomic_t asked_to_stop = 0;

// The first signal ends the solve with its result. The second ends the process.
void on_signal(int signal) {
  asked_to_stop = 1;
  static_cast<void>(std::signal(signal, SIG_DFL));
}

struct Arguments {
  std::string model;
  Declarations declarations;
  Options options;
  std::string decision;
  std::string scenario;
  std::string json;
  bool quiet = false;
};

CLI::App* add_command(CLI::App& app, const char* name, const char* purpose, Arguments& arguments) {
  CLI::App* command = app.add_subcommand(name, purpose);
  command->add_option("MODEL", arguments.model, "An LP file")->required()->type_name("");
  const auto declaration = [&](const char* flag, std::vector<std::string>& patterns, const char* help) {
    command->add_option(flag, patterns, help)
        ->type_name("PATTERN")
        ->allow_extra_args(false)
        ->group("Stages (these add to the file's own declarations, and may repeat)");
  };
  declaration("--uncertain", arguments.declarations.uncertain, "The variables of the scenario");
  declaration("--recourse", arguments.declarations.recourse, "The variables that respond to it");
  declaration("--set", arguments.declarations.set, "Rows that limit which scenarios can happen");
  declaration("--robust", arguments.declarations.robust, "Rows that must hold in every scenario");
  return command;
}

void add_solver_options(CLI::App* command, Arguments& arguments) {
  Options& options = arguments.options;
  command->add_option("--gap", options.gap, "Stop when |objective - bound| <= G * max(1, |objective|)")
      ->type_name("G")
      ->capture_default_str();
  command->add_option("--time-limit", options.time_limit, "Stop after S seconds, with what is proven")->type_name("S");
  command->add_option("--threads", options.threads, "Threads for the MIP solver (default: all cores)")->type_name("N");
  add_choice(command, "--start", options.start,
             {{"joint", Start::joint},
              {"empty", Start::empty},
              {"handed", Start::handed},
              {"inherited", Start::inherited},
              {"relaxed", Start::relaxed}},
             "How the loops for integer recourse begin: joint (default), empty, handed, inherited or relaxed");
  command->add_option("--json", arguments.json, "Write the result; - is standard output")->type_name("FILE");
  command->add_flag("--quiet", arguments.quiet, "Print neither progress nor a summary");
}

void answer(Arguments& arguments, Question question) {
  const Model model = read(arguments.model, arguments.declarations);
  const bool json_on_stdout = arguments.json == "-";
  std::optional<OutputFile> json_file;
  if (!arguments.json.empty() && !json_on_stdout) json_file = OutputFile(arguments.json, {arguments.model});
  std::ostream& out = json_on_stdout ? std::cerr : std::cout;
  ProgressLog log(out);
  arguments.options.progress = [&](const Progress& progress) {
    if (!arguments.quiet) log(progress);
    return asked_to_stop == 0;
  };
  for (const int signal : {SIGINT, SIGTERM}) static_cast<void>(std::signal(signal, on_signal));

  Result result;
  if (question == Question::best_decision) {
    result = model.solve(arguments.options);
  } else {
    const Values decision = read_values(arguments.decision, model, Stage::first_stage);
    result = question == Question::worst_case
                 ? model.evaluate(decision, arguments.options)
                 : model.respond(decision, read_values(arguments.scenario, model, Stage::uncertain), arguments.options);
  }
  if (!arguments.quiet) print_summary(out, result, question);
  if (json_on_stdout) std::cout << to_json(result);
  if (json_file) json_file->write(to_json(result));
}

int run(int count, char** words) {
  CLI::App app("Seawall solves two-stage robust optimization problems, with proven bounds.", "seawall");
  app.set_help_flag("-h,--help", "Print this help");
  app.set_version_flag("--version", "seawall " SEAWALL_VERSION);
  app.failure_message([](const CLI::App*, const CLI::Error& error) {
    return std::string(error.what()) + "; --help lists the options\n";
  });
  app.require_subcommand(0, 1);
  Arguments arguments;

  CLI::App* solve = add_command(app, "solve", "Find the best decision and prove it", arguments);
  add_solver_options(solve, arguments);
  solve->add_option("--iteration-limit", arguments.options.iteration_limit, "Stop after N iterations")->type_name("N");

  add_choice(solve, "--method", arguments.options.method,
             {{"exact", Method::exact}, {"approximate", Method::approximate}, {"textbook", Method::textbook}},
             "exact (default); approximate, whose bounds hold but need not meet; or textbook, the paper as printed");
  const CLI::Option* big_m = solve->add_option("--big-m", arguments.options.big_m, "The M of the textbook method")
                                 ->type_name("M")
                                 ->capture_default_str();

  const CLI::App* check = add_command(app, "check", "Say how the model is read, without solving it", arguments);

  CLI::App* evaluate = add_command(app, "evaluate", "Prove the worst case of a given decision", arguments);
  evaluate->add_option("--decision", arguments.decision, "A result file, a .sol file or a name,value table")
      ->type_name("FILE")
      ->required();
  evaluate->add_option("--scenario", arguments.scenario, "Give the best response to this scenario instead")
      ->type_name("FILE");
  add_solver_options(evaluate, arguments);

  add_generate(app);

  try {
    app.parse(count, words);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : bad_input;
  }
  if (big_m->count() > 0 && arguments.options.method != Method::textbook) {
    throw InputError("--big-m belongs to --method textbook; the other methods derive their constants, so leave it out");
  }
  if (solve->parsed()) {
    answer(arguments, Question::best_decision);
  } else if (evaluate->parsed()) {
    answer(arguments, arguments.scenario.empty() ? Question::worst_case : Question::best_response);
  } else if (check->parsed()) {
    std::cout << read(arguments.model, arguments.declarations).check();
  } else if (app.get_subcommands().empty()) {
    std::cerr << app.help();
    return bad_input;
  }
  if (!std::cout.flush()) throw std::runtime_error("standard output could not be written");
  return 0;
}

}  // namespace
}  // namespace seawall::cli

int main(int argc, char** argv) {
  try {
    return seawall::cli::run(argc, argv);
  } catch (const seawall::InputError& error) {
    std::cerr << error.what() << '\n';
    return seawall::cli::bad_input;
  } catch (const std::exception& error) {
    std::cerr << "seawall failed: " << error.what() << '\n';
    return seawall::cli::program_failure;
  }
}
