#include "disk/output_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <cstdio>
#include <iostream>
#include <random>
#include <system_error>

#include "model/model_data.hpp"

namespace seawall {
namespace {

namespace fs = std::filesystem;

std::error_code last_error() { return {errno, std::generic_category()}; }

// A full disk may show only when the text is flushed, synced or closed.
std::error_code put(const fs::path& path, std::string_view text, bool durable) {
  std::FILE* file = std::fopen(path.c_str(), durable ? "wb" : "ab");
  if (file == nullptr) return last_error();
  const bool whole = std::fwrite(text.data(), 1, text.size(), file) == text.size() && std::fflush(file) == 0 &&
                     (!durable || fsync(fileno(file)) == 0 || errno == EINVAL);
  const std::error_code error = whole ? std::error_code() : last_error();
  return std::fclose(file) == 0 || error ? error : last_error();
}

std::error_code put(int descriptor, std::string_view text) {
  // What was printed before must come before.
  std::cout.flush();
  while (!text.empty()) {
    const ssize_t written = ::write(descriptor, text.data(), text.size());
    if (written < 0 && errno != EINTR) return last_error();
    text.remove_prefix(std::max<ssize_t>(written, 0));
  }
  return {};
}

bool lists_descriptors(const fs::path& folder) {
  return folder == "/dev/fd" || (folder.filename() == "fd" && folder.string().starts_with("/proc/"));
}

// Follows links, also to a file that is not there yet, but stops at the name of an open descriptor.
fs::path resolved(const fs::path& path) {
  constexpr int longest_chain = 40;
  std::error_code error;
  fs::path real = fs::absolute(path, error);
  for (int step = 0; step < longest_chain; ++step) {
    const fs::path folder = fs::weakly_canonical(real.parent_path(), error);
    if (error) break;
    real = folder / real.filename();
    if (lists_descriptors(folder) || !fs::is_symlink(real, error)) return real;
    real = folder / fs::read_symlink(real, error);
  }
  return path;
}

// All of them, if the descriptor is not open.
unsigned flags_of(int descriptor, unsigned among) { return static_cast<unsigned>(fcntl(descriptor, F_GETFL)) & among; }

// As after `--json log >> log`, where a new file would lose all that the log held.
std::optional<int> descriptor_appending_to(const fs::path& path) {
  for (const int descriptor : {STDOUT_FILENO, STDERR_FILENO}) {
    struct stat named{};
    struct stat opened{};
    if (stat(path.c_str(), &named) == 0 && fstat(descriptor, &opened) == 0 && named.st_dev == opened.st_dev &&
        named.st_ino == opened.st_ino && flags_of(descriptor, O_APPEND) != 0)
      return descriptor;
  }
  return std::nullopt;
}

}  // namespace

std::optional<int> descriptor_named(const fs::path& path) {
  const fs::path real = resolved(path);
  if (real.parent_path() != resolved("/dev/fd/0").parent_path()) return std::nullopt;
  const std::string name = real.filename().string();
  int descriptor = 0;
  const auto [end, error] = std::from_chars(name.data(), name.data() + name.size(), descriptor);
  return error == std::errc() && *end == '\0' ? std::optional(descriptor) : std::nullopt;
}

void keep_apart(const fs::path& output, const std::vector<std::string>& others) {
  for (const std::string& other : others) {
    std::error_code absent;
    if (!other.empty() && (fs::equivalent(output, other, absent) || resolved(output) == resolved(other))) {
      refuse_at(other, 0, "an output would overwrite this input, or another output; choose another path");
    }
  }
}

OutputFile::OutputFile(const fs::path& path, const std::vector<std::string>& others) : path_(path), draft_(path) {
  const auto refuse = [&](std::error_code error) {
    refuse_at(path.string(), 0, fmt::format("cannot be written ({}); choose another path", error.message()));
  };
  std::error_code absent;
  const fs::file_status status = fs::status(path, absent);
  if (fs::is_directory(status) || !path.has_filename()) refuse_at(path.string(), 0, "this is a folder; name a file");
  if (!fs::status_known(status)) refuse(absent);
  const bool device = fs::exists(status) && !fs::is_regular_file(status);
  if (!device) keep_apart(path, others);
  if (!device) descriptor_ = descriptor_named(path);
  if (!device && !descriptor_) descriptor_ = descriptor_appending_to(path);
  if (descriptor_) {
    const unsigned mode = flags_of(*descriptor_, O_ACCMODE);
    if (mode != O_WRONLY && mode != O_RDWR) refuse(std::make_error_code(std::errc::bad_file_descriptor));
    return;
  }
  if (fs::exists(status) && access(path.c_str(), W_OK) != 0) refuse(last_error());
  if (device || (fs::exists(status) && lists_descriptors(resolved(path).parent_path()))) return;
  path_ = resolved(path);
  draft_ = path_.parent_path() / fmt::format(".seawall-{:08x}.part", std::random_device()());
  const std::error_code error = put(draft_, "\n", false);
  fs::remove(draft_, absent);
  if (error) refuse(error);
}

void OutputFile::write(std::string_view text) const {
  const bool replaces = draft_ != path_;
  std::error_code error = descriptor_ ? put(*descriptor_, text) : put(draft_, text, replaces);
  std::error_code ignored;
  if (replaces && !error) {
    if (const fs::file_status old = fs::status(path_, ignored); fs::exists(old)) {
      fs::permissions(draft_, old.permissions(), ignored);
    }
    fs::rename(draft_, path_, error);
  }
  if (!error) return;
  if (replaces) fs::remove(draft_, ignored);
  throw std::system_error(error, path_.string() + " could not be written");
}

}  // namespace seawall
