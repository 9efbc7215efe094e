#include "cli/command.hpp"

#include <unistd.h>

#include <iostream>

#include "cli/answer.hpp"
#include "cli/choice.hpp"
#include "cli/generate.hpp"
#include "cli/given.hpp"
#include "cli/help.hpp"
#include "cli/names.hpp"
#include "disk/output_file.hpp"
#include "mip/memory.hpp"

namespace seawall::cli {
namespace {

constexpr int program_failure = 1;
constexpr int bad_input = 2;

void add_solver_options(CLI::App* command, Arguments& arguments) {
  Options& options = arguments.options;
  command->add_option("--gap", options.gap, "Stop when |objective - bound| <= G * max(1, |objective|)")
      ->type_name("G")
      ->capture_default_str();
  command->add_option("--time-limit", options.time_limit, "Stop after S seconds, with the best so far")->type_name("S");
  command->add_option("--threads", options.threads, "Threads that a solve may use (default: all cores)")
      ->type_name("N");
  add_choice(command, "--start", options.start, starts(),
             "How the loops for integer recourse begin: joint (default), empty, handed, inherited or relaxed");
  command
      ->add_option("--json", arguments.json, "Write the result, gzipped if the name ends in .gz; - is standard output")
      ->type_name("FILE");
  command->add_option("--solver-option", arguments.solver_options, "An option for the MIP solver; it may repeat")
      ->type_name("NAME=VALUE")
      ->allow_extra_args(false);
  command->add_option("--subproblems", options.subproblems, "Write each subproblem there, for a bug report")
      ->type_name("FOLDER");
  command->add_option("--without", options.without, "Turn off a technique that --statistics names; it may repeat")
      ->type_name("NAME")
      ->allow_extra_args(false);
  command->add_flag("--quiet", arguments.quiet, "Print neither progress nor a summary");
}

void add_insights(CLI::App* command, Arguments& arguments) {
  const auto add = [&](const char* flag, std::vector<std::string>& texts, const char* type, const char* help) {
    command->add_option(flag, texts, help)
        ->type_name(type)
        ->allow_extra_args(false)
        ->group("Insights (these may repeat, and may be wrong)");
  };
  add("--split", arguments.options.split, "PATTERN", "Uncertain variables for the planner to pick, in the split bound");
  add("--mapping", arguments.mappings, "TEXT",
      "A guess at the worst case, such as 'surge_0 = 1 - open_0; surge_1 = 0'");
}

void print_notes(const std::vector<std::string>& notes) {
  for (const std::string& note : notes) std::cerr << "Note: " << note << '\n';
}

void check_model(const Arguments& arguments) {
  std::vector<std::string> notes;
  const Model model = arguments.model(notes);
  print_notes(notes);
  arguments.standard_output.value().write(model.check(arguments.options));
}

void write_model(const Arguments& arguments, bool as_counterpart) {
  if (arguments.output != "-") keep_apart(arguments.output, arguments.inputs());
  std::vector<std::string> notes;
  Model model = arguments.model(notes);
  Given given(arguments, model);
  given.notes = std::move(notes);
  if (as_counterpart) model = model.counterpart();
  if (!arguments.scenarios.empty()) model = model.extensive(given.table());
  print_notes(given.notes);
  if (arguments.output == "-") {
    std::cout << to_lp(model);
  } else {
    write(model, arguments.output);
  }
}

std::string named_file(const std::string& path) { return path.empty() ? "name a file" : ""; }

void add_decision(CLI::App* command, Arguments& arguments) {
  command->add_option("--decision", arguments.decision, "A result file, a .sol file or a name,value table")
      ->type_name("FILE")
      ->check(named_file)
      ->required();
}

CLI::Option* add_scenario(CLI::App* command, Arguments& arguments, const char* help) {
  return command->add_option("--scenario", arguments.scenario, help)->type_name("FILE");
}

CLI::Option* add_table(CLI::App* command, Arguments& arguments, const char* help) {
  return command->add_option("--scenarios", arguments.scenarios, help)->type_name("TABLE")->check(named_file);
}

void add_keep(CLI::App* command, Arguments& arguments) {
  command->add_option("--keep", arguments.keep, "Record these variables for each row; it may repeat")
      ->type_name("PATTERN")
      ->allow_extra_args(false)
      ->needs("--scenarios");
}

void add_report(CLI::App* command, Arguments& arguments) {
  CLI::Option* report =
      command->add_option("--report", arguments.report, "Write the result as one page of HTML")->type_name("FILE");
  command->add_option("--title", arguments.page.title, "The heading of that page")->type_name("TEXT")->needs(report);
  command->add_option("--unit", arguments.page.unit, "The unit of the objective there, such as EUR")
      ->type_name("TEXT")
      ->needs(report);
}

bool names_standard_output(const std::string& path) { return !path.empty() && descriptor_named(path) == STDOUT_FILENO; }

int dispatch(int count, const char* const* words, const FindBackend& find_backend) {
  CLI::App app("Seawall solves robust optimization problems of two or more stages, with proven bounds.", "seawall");
  app.formatter(std::make_shared<HelpWithExamples>());
  app.set_help_flag("-h,--help", "Print this help");
  app.set_version_flag("--version", "seawall " SEAWALL_VERSION);
  app.failure_message([](const CLI::App*, const CLI::Error& error) {
    return std::string(error.what()) + "; --help lists the options\n";
  });
  app.require_subcommand(0, 1);
  Arguments arguments;

  CLI::App* solve = arguments.source.add_command(app, "solve", "Find the best decision and prove it");
  add_solver_options(solve, arguments);
  solve->add_option("--iteration-limit", arguments.options.iteration_limit, "Stop after N iterations")->type_name("N");
  solve->add_option("--initial", arguments.initial, "Start from this decision, in any form that --decision takes")
      ->type_name("FILE")
      ->check(named_file);
  solve->add_option("--certificate", arguments.certificate, "Write the scenarios behind the bound, as a CSV file")
      ->type_name("TABLE")
      ->check(named_file);
  add_choice(solve, "--method", arguments.options.method, methods(),
             "exact (default); affine, only the best affine rule; approximate, whose bounds hold but need not meet; "
             "or textbook, the paper as printed");
  solve->add_option("--rule", arguments.rule, "Write the affine rule that earns the guarantee, as a CSV file")
      ->type_name("FILE")
      ->check(named_file);
  const CLI::Option* big_m = solve->add_option("--big-m", arguments.options.big_m, "The M of the textbook method")
                                 ->type_name("M")
                                 ->capture_default_str();

  CLI::App* check = arguments.source.add_command(app, "check", "Say how the model is read, without solving it");

  CLI::App* evaluate =
      arguments.source.add_command(app, "evaluate", "Prove a given decision's worst case, or try it on data");
  add_decision(evaluate, arguments);
  CLI::Option* scenario = add_scenario(
      evaluate, arguments, "Respond to this scenario instead, or to the periods so far; it may be 'cut_3=1; cut_7=1'");
  add_table(evaluate, arguments, "Also respond to each row of this CSV file")->excludes(scenario);
  add_keep(evaluate, arguments);
  add_solver_options(evaluate, arguments);

  CLI::App* explain = arguments.source.add_command(app, "explain", "Say what makes a given decision's worst case");
  add_decision(explain, arguments);
  add_scenario(explain, arguments, "The nominal scenario, from which deviations count")->check(named_file);
  add_solver_options(explain, arguments);

  CLI::App* compare = arguments.source.add_command(app, "compare", "Set the nominal plan beside the robust plan");
  add_scenario(compare, arguments, "The nominal scenario, such as a name,value table")->check(named_file);
  add_table(compare, arguments, "Also try both plans on each row of this CSV file");
  add_keep(compare, arguments);
  compare->add_flag("--explain", arguments.explains, "Also explain the robust plan's worst case");
  add_solver_options(compare, arguments);

  CLI::App* rewrite = arguments.source.add_command(app, "write", "Write the model with its declarations, as LP or MPS");
  rewrite->add_option("-o,--output", arguments.output, "Ends in .lp or .mps, and perhaps .gz; - is standard output")
      ->type_name("FILE");
  CLI::Option* counterpart =
      rewrite->add_flag("--counterpart", "Write the robust counterpart of a static model instead: a plain LP or MIP");
  add_table(rewrite, arguments, "Write the extensive form over the rows of this CSV file instead")
      ->excludes(counterpart);
  for (CLI::App* command : {evaluate, explain, compare, rewrite}) {
    command->add_option("--rest", arguments.rest, "The value of what a scenario leaves out: a number, or nominal")
        ->type_name("VALUE");
  }

  CLI::App* bounds = arguments.source.add_command(app, "bounds", "Give cheap bounds on both sides of the optimum");
  add_solver_options(bounds, arguments);
  for (CLI::App* command : {solve, compare, bounds}) add_insights(command, arguments);
  for (CLI::App* command : {solve, compare}) {
    command
        ->add_option("--checkpoint", arguments.options.checkpoint, "Save at every iteration, and resume if it exists")
        ->type_name("FILE");
  }
  for (CLI::App* command : {solve, evaluate, explain}) {
    command->add_flag_callback(
        "--no-proof", [&] { arguments.options.prove = false; }, "Run no prover: only search, and improve the bound");
  }
  for (CLI::App* command : {solve, evaluate, explain, compare}) {
    add_report(command, arguments);
    command->add_flag("--statistics", arguments.statistics, "Print what each technique took and gave");
  }

  for (CLI::App* command : {solve, check, evaluate, compare, rewrite}) arguments.ambiguity.add_options(command);

  std::string backend = "highs";
  for (CLI::App* command : {solve, check, evaluate, explain, compare, bounds}) {
    command->add_option("--backend", backend, "The MIP solver: highs (default), gurobi or scip")
        ->type_name("NAME")
        ->envname("SEAWALL_BACKEND");
  }
  add_generate(app);

  try {
    app.parse(count, words);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : bad_input;
  }
  if (big_m->count() > 0 && arguments.options.method != Method::textbook) {
    throw InputError("--big-m belongs to --method textbook; the other methods derive their constants, so leave it out");
  }
  if (names_standard_output(arguments.json)) arguments.json = "-";
  // A back end may print as soon as it starts.
  if (arguments.json == "-" || names_standard_output(arguments.report) || check->parsed())
    arguments.standard_output.emplace();
  arguments.options.backend = find_backend(backend);
  if (solve->parsed()) {
    give_solution(arguments);
  } else if (evaluate->parsed()) {
    give_evaluation(arguments);
  } else if (explain->parsed()) {
    give_explanation(arguments);
  } else if (compare->parsed()) {
    give_comparison(arguments);
  } else if (check->parsed()) {
    check_model(arguments);
  } else if (bounds->parsed()) {
    give_bounds(arguments);
  } else if (rewrite->parsed()) {
    write_model(arguments, counterpart->count() > 0);
  } else if (app.get_subcommands().empty()) {
    std::cerr << app.help();
    return bad_input;
  }
  return 0;
}

}  // namespace

int run(int count, const char* const* words, const FindBackend& find_backend) {
  int status = program_failure;
  try {
    prepare_for_failed_allocation();
    status = dispatch(count, words, find_backend);
  } catch (const InputError& error) {
    std::cerr << error.what() << '\n';
    status = bad_input;
  } catch (const SolverError& error) {
    std::cerr << "seawall failed: " << error.what() << "; --subproblems FOLDER keeps what a bug report needs\n";
  } catch (const std::bad_alloc&) {
    std::cerr << "seawall failed: out of memory\n";
  } catch (const std::exception& error) {
    std::cerr << "seawall failed: " << error.what() << '\n';
  }
  if (std::cout.flush()) return status;
  std::cerr << "seawall failed: standard output could not be written\n";
  return program_failure;
}

}  // namespace seawall::cli
