#include <cstdlib>

#include "cli/command.hpp"
#include "seawall/error.hpp"

namespace {

std::shared_ptr<seawall::Backend> only_highs(const std::string& name) {
  if (name == "highs") return nullptr;
  throw seawall::InputError("this build has no back end " + name +
                            "; gurobi and scip come with the command that `pip install '.[gurobi,scip]'` installs");
}

}  // namespace

// All is flushed by now, and a MIP solver that was stopped may still be at work on another thread.
int main(int argc, char** argv) { std::_Exit(seawall::cli::run(argc, argv, only_highs)); }
