#include "cli/standard_output.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <iostream>

namespace seawall::cli {
namespace {

// Shells leave the lower ones to the user, who may name one, as in /dev/fd/3.
constexpr int first_private_descriptor = 10;

}  // namespace

StandardOutput::StandardOutput() : descriptor_(fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, first_private_descriptor)) {
  if (dup2(STDERR_FILENO, STDOUT_FILENO) >= 0) return;
  // Standard error is closed.
  if (const int nowhere = open("/dev/null", O_WRONLY); nowhere >= 0) dup2(nowhere, STDOUT_FILENO);
}

void StandardOutput::write(std::string_view text) const {
  while (!text.empty()) {
    const ssize_t written = ::write(descriptor_, text.data(), text.size());
    if (written < 0 && errno != EINTR) return std::cout.setstate(std::ios::badbit);
    text.remove_prefix(std::max<ssize_t>(written, 0));
  }
}

}  // namespace seawall::cli
