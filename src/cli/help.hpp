#pragma once

#include <CLI/CLI.hpp>
#include <map>
#include <string>

namespace seawall::cli {

/// Ends each help text with an example. As a footer, CLI11 would wrap it like a paragraph.
class HelpWithExamples : public CLI::Formatter {
 public:
  std::string make_help(const CLI::App* app, std::string name, CLI::AppFormatMode mode) const override {
    static const std::map<std::string, const char*> examples{
        {"seawall",
         "  seawall solve model.mps --first-stage 'open*' --vary 'rhs meet* by 10% budget 3' --json plan.json\n"
         "  seawall solve model.lp --uncertain 'surge_*' --recourse 'ship_*' --json plan.json\n\n"
         "The model is an ordinary LP or MPS file. The flags say what is decided first and what is\n"
         "uncertain: some of its numbers, or variables of its own. `seawall COMMAND --help` says more.\n"},
        {"solve", "  seawall solve model.lp --time-limit 60 --json plan.json --report plan.html\n"},
        {"check", "  seawall check model.lp --uncertain 'surge_*' --recourse 'ship_*'\n"},
        {"evaluate", "  seawall evaluate model.lp --decision plan.json --scenarios last-year.csv\n"},
        {"explain", "  seawall explain model.lp --decision plan.json --report why.html --title Depots --unit EUR\n"},
        {"compare", "  seawall compare model.lp --scenario forecast.csv --report plans.html\n"},
        {"write", "  seawall write model.lp --uncertain 'surge_*' --recourse 'ship_*' -o model.mps.gz\n"},
        {"bounds", "  seawall bounds model.lp --time-limit 60\n"},
        {"facility", "  seawall generate facility --count 20 -o model.lp\n"}};
    std::string help = Formatter::make_help(app, std::move(name), mode);
    const auto example = examples.find(app->get_name());
    if (mode != CLI::AppFormatMode::Normal || example == examples.end()) return help;
    help.erase(help.find_last_not_of("\n ") + 1);
    return help + "\n\nEXAMPLE:\n" + example->second;
  }
};

}  // namespace seawall::cli
