#include "cli/signals.hpp"

#include <atomic>
#include <csignal>
#include <ctime>

namespace seawall::cli {
namespace {

// NOLINTNEXTLINE(cppcoreguidelines-avoid-non-const-global-variables): a signal handler can reach nothing else
std::atomic<double> first_signal = 0;

// A supervisor may send one signal twice at once: to the process, and to its group.
void on_signal(int signal) {
  timespec time{};
  clock_gettime(CLOCK_MONOTONIC, &time);
  const double now = static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
  if (first_signal == 0) first_signal = now;
  if (now < first_signal + 1) return;
  static_cast<void>(std::signal(signal, SIG_DFL));
  static_cast<void>(std::raise(signal));
}

}  // namespace

void catch_signals() {
  for (const int signal : {SIGINT, SIGTERM}) static_cast<void>(std::signal(signal, on_signal));
  // Under nohup it stays ignored.
  if (std::signal(SIGHUP, on_signal) == SIG_IGN) static_cast<void>(std::signal(SIGHUP, SIG_IGN));
  for (const int signal : {SIGPIPE, SIGXFSZ}) static_cast<void>(std::signal(signal, SIG_IGN));
}

bool asked_to_stop() { return first_signal != 0; }

}  // namespace seawall::cli
