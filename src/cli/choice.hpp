#pragma once

#include <CLI/CLI.hpp>
#include <map>
#include <string>

namespace seawall::cli {

/// An option that takes one of a few names.
template <class Choice>
void add_choice(CLI::App* command, const char* flag, Choice& choice, const std::map<std::string, Choice>& names,
                const char* help) {
  command
      ->add_option_function<std::string>(
          flag, [&choice, names](const std::string& name) { choice = names.at(name); }, help)
      ->check(CLI::IsMember(names).description(""))
      ->type_name("NAME");
}

}  // namespace seawall::cli
