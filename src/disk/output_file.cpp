#include "disk/output_file.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <random>
#include <system_error>

#include "model/model_data.hpp"

namespace seawall {
namespace {

namespace fs = std::filesystem;

std::error_code last_error() { return {errno, std::generic_category()}; }

// A full disk may show only when the text is flushed, synced or closed.
std::error_code put(const fs::path& path, std::string_view text, bool durable) {
  std::FILE* file = std::fopen(path.c_str(), "wb");
  if (file == nullptr) return last_error();
  const bool whole = std::fwrite(text.data(), 1, text.size(), file) == text.size() && std::fflush(file) == 0 &&
                     (!durable || fsync(fileno(file)) == 0 || errno == EINVAL);
  const std::error_code error = whole ? std::error_code() : last_error();
  return std::fclose(file) == 0 || error ? error : last_error();
}

fs::path resolved(const fs::path& path) {
  std::error_code error;
  const fs::path real = fs::weakly_canonical(fs::absolute(path, error), error);
  return error ? path : real;
}

}  // namespace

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
  if (fs::exists(status) && access(path.c_str(), W_OK) != 0) refuse(last_error());
  if (fs::exists(status) && !fs::is_regular_file(status)) return;
  keep_apart(path, others);
  path_ = resolved(path);
  draft_ = path_.parent_path() / fmt::format(".seawall-{:08x}.part", std::random_device()());
  const std::error_code error = put(draft_, "\n", false);
  fs::remove(draft_, absent);
  if (error) refuse(error);
}

void OutputFile::write(std::string_view text) const {
  const bool replaces = draft_ != path_;
  std::error_code error = put(draft_, text, replaces);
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
