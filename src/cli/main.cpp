#include <cstdlib>

#include "cli/command.hpp"

// All is flushed by now, and a MIP solver that was stopped may still be at work on another thread.
int main(int argc, char** argv) { std::_Exit(seawall::cli::run(argc, argv)); }
