#include "cli/model_source.hpp"

namespace seawall::cli {

CLI::App* ModelSource::add_command(CLI::App& app, const char* name, const char* purpose) {
  CLI::App* command = app.add_subcommand(name, purpose);
  command->add_option("MODEL", model_, "An LP or MPS file, which may be gzipped")->required()->type_name("");
  constexpr const char* stages = "Stages (these add to the file's own declarations, and may repeat)";
  const auto declaration = [&](const char* flag, std::vector<std::string>& patterns, const char* help) {
    command->add_option(flag, patterns, help)->type_name("PATTERN")->allow_extra_args(false)->group(stages);
  };
  declaration("--first-stage", declarations_.first_stage,
              "The decision; all others that are certain are then recourse");
  declaration("--uncertain", declarations_.uncertain, "The variables of the scenario");
  declaration("--recourse", declarations_.recourse, "The variables that respond to it");
  declaration("--set", declarations_.set, "Rows that limit which scenarios can happen");
  declaration("--robust", declarations_.robust, "Rows that must hold in every scenario");
  declaration("--determined", declarations_.determined, "Uncertain variables that the decision determines");
  command
      ->add_option("--vary", declarations_.vary,
                   "Make numbers uncertain, as in 'rhs meet* by 10% budget 3'; also costs, lower, upper, and "
                   "coefficients ROWS VARIABLES")
      ->type_name("TEXT")
      ->allow_extra_args(false)
      ->group(stages);

  command
      ->add_option("--period", declarations_.period,
                   "Put uncertain and recourse variables in a period, as in '2 demand_2 order_2'")
      ->type_name("TEXT")
      ->allow_extra_args(false)
      ->group(stages);

  const auto idol = [&](const char* flag, std::string& path, const char* help) {
    return command->add_option(flag, path, help)->type_name("FILE")->group("Or the stages in idol's files");
  };
  CLI::Option* set = idol("--unc", set_, "The uncertainty set");
  set->needs(idol("--par", parameters_, "Where the uncertain variables enter")->needs(set));
  idol("--aux", stages_, "The second stage (without it, the problem is static)")->needs(set);
  return command;
}

Model ModelSource::read() const {
  if (set_.empty()) return seawall::read(model_, declarations_);
  return read_idol({.model = model_, .set = set_, .parameters = parameters_, .stages = stages_}, declarations_);
}

}  // namespace seawall::cli
