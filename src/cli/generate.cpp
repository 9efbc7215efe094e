#include "cli/generate.hpp"

#include <fmt/format.h>

#include <iostream>
#include <memory>

#include "cli/choice.hpp"
#include "disk/output_file.hpp"
#include "seawall/seawall.hpp"

namespace seawall::cli {
namespace {

struct Recipe {
  FacilityOptions options;
  std::string table;
  SiteColumns columns;
  std::optional<int> count;
  std::string output = "-";
};

std::vector<Site> sites_of(const Recipe& recipe) {
  constexpr int in_the_paper = 40;
  if (recipe.table.empty()) return random_sites(recipe.count.value_or(in_the_paper), recipe.options.seed);
  std::vector<Site> sites = read_sites(recipe.table, recipe.columns);
  const int count = recipe.count.value_or(static_cast<int>(sites.size()));
  if (count < 1 || std::cmp_greater(count, sites.size())) {
    throw InputError(
        fmt::format("{}: --count is {}; give from 1 to the {} sites here", recipe.table, count, sites.size()));
  }
  sites.resize(count);
  return sites;
}

void generate(const Recipe& recipe) {
  const Model model = facility_model(sites_of(recipe), recipe.options);
  if (recipe.output == "-") {
    std::cout << to_lp(model);
    return;
  }
  keep_apart(recipe.output, {recipe.table});
  write(model, recipe.output);
}

}  // namespace

void add_generate(CLI::App& app) {
  CLI::App* command = app.add_subcommand("generate", "Write a model of a known family")
                          ->require_subcommand(1)
                          ->add_subcommand("facility", "The facility location models of the paper's section 6");
  const auto recipe = std::make_shared<Recipe>();
  FacilityOptions& options = recipe->options;
  const auto add = [&](const char* flag, auto& value, const char* type, const char* help) {
    return command->add_option(flag, value, help)->type_name(type)->capture_default_str();
  };
  add_choice(command, "--model", options.temporary_facilities, {{"rfl-l", false}, {"rfl-i", true}},
             "rfl-l (default), or rfl-i, which may put up temporary facilities");
  add_choice(command, "--set", options.set,
             {{"mixed-integer", FacilityOptions::Set::mixed_integer}, {"polytope", FacilityOptions::Set::polytope}},
             "mixed-integer (default) or polytope");
  add("--r", options.r, "R", "The second consultant's estimates are 1 + R times the first's");
  add("--k1", options.k1, "K", "At how many sites the first may be right (default: all)");
  add("--k2", options.k2, "K", "At how many sites the second may be right");
  add("--alpha", options.alpha, "A", "The cap on induced demand, as a share of capacity");
  add("--rho", options.rho, "W", "The weight of the second stage's cost");
  add("--radius", options.radius, "D", "How far a facility induces demand");
  add("--seed", options.seed, "N", "For the costs, and for random sites");
  command->add_flag("--known", options.known,
                    "Write the plain MIP with induced demand at its upper estimate and no cap");
  CLI::Option* table = add("--sites", recipe->table, "FILE", "A CSV file of sites (default: random ones)");
  add("--count", recipe->count, "N", "The first N sites of the file, or N random ones (default: all, or 40)");
  add("--x-column", recipe->columns.x, "NAME", "The heading of one coordinate")->needs(table);
  add("--y-column", recipe->columns.y, "NAME", "The heading of the other")->needs(table);
  add("--demand-column", recipe->columns.demand, "NAME", "The heading of the demand")->needs(table);
  add("--demand-scale", recipe->columns.demand_scale, "S", "Divide the demand by S")->needs(table);
  add("-o,--output", recipe->output, "FILE", "The LP or MPS file to write; - is standard output");
  command->callback([recipe] { generate(*recipe); });
}

}  // namespace seawall::cli
