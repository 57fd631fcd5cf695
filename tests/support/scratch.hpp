#pragma once

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <stdexcept>
#include <string>

namespace foreload {

/// A temporary directory.
class Scratch {
 public:
  Scratch() {
    std::string name = std::filesystem::temp_directory_path() / "foreload-test-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
    root_ = name;
  }
  ~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(root_, ignored);
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  [[nodiscard]] std::filesystem::path path(const std::string& name) const { return root_ / name; }

  /// Replaces the file in one step, making its folders. Returns its path.
  std::string write(const std::string& name, std::string_view text) const {
    std::filesystem::create_directories(path(name).parent_path());
    std::ofstream(path("draft"), std::ios::binary) << text;
    std::filesystem::rename(path("draft"), path(name));
    return path(name);
  }

  void link(const std::string& name, const std::string& target) const {
    std::filesystem::create_directories(path(name).parent_path());
    std::filesystem::create_symlink(target, path(name));
  }

  void remove(const std::string& name) const { std::filesystem::remove_all(path(name)); }

 private:
  std::filesystem::path root_;
};

}  // namespace foreload
