#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <exception>

#include "cli/command.hpp"
#include "seawall/error.hpp"

namespace {

std::shared_ptr<seawall::Backend> only_highs(const std::string& name) {
  if (name == "highs") return nullptr;
  throw seawall::InputError("this build has no back end " + name +
                            "; gurobi and scip come with the command that `pip install '.[gurobi,scip]'` installs");
}

// An allocation may also fail where nothing can be thrown: in a library's destructor, or in its statics before `main`.
[[gnu::constructor(101)]] void end_plainly_without_memory() {
  static const std::terminate_handler usual = std::set_terminate([] {
    if (errno != ENOMEM) usual();
    static_cast<void>(std::fputs("seawall failed: out of memory\n", stderr));
    std::_Exit(EXIT_FAILURE);
  });
}

}  // namespace

// All is flushed by now, and a MIP solver that was stopped may still be at work on another thread.
int main(int argc, char** argv) { std::_Exit(seawall::cli::run(argc, argv, only_highs)); }
