// The tarball's bin/foreload. It is linked statically, and starts the real program with the loader
// and the libraries that are beside it, so that it needs nothing of the system's.
//
// To build it again: g++ -std=c++20 -Os -static -o bin/foreload launcher.cpp

#include <unistd.h>

#include <array>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace {

using Path = std::array<char, PATH_MAX + 32>;

Path under(const char* root, const char* name) {
  Path path{};
  (void)std::snprintf(path.data(), path.size(), "%s/%s", root, name);
  return path;
}

bool exists(const char* path) {
  return access(path, R_OK) == 0;
}

void set_unless_given(const char* variable, const char* value) {
  setenv(variable, value, 0);  // NOLINT(concurrency-mt-unsafe): there is one thread
}

/// Where the libraries find their data. They were built for Debian's paths.
void point_at_data(const char* root) {
  set_unless_given("GCONV_PATH", under(root, "lib/gconv").data());
  set_unless_given("LOCPATH", under(root, "lib/locale").data());
  if (!exists("/usr/share/zoneinfo/UTC"))
    set_unless_given("TZDIR", under(root, "share/zoneinfo").data());
  set_unless_given("SSL_CERT_DIR", "/etc/ssl/certs");
  for (const char* const bundle :
       {"/etc/ssl/certs/ca-certificates.crt", "/etc/pki/tls/certs/ca-bundle.crt",
        "/etc/ssl/ca-bundle.pem", "/etc/ssl/cert.pem"}) {
    if (exists(bundle)) set_unless_given("SSL_CERT_FILE", bundle);
  }
}

/// `foreload time` hands its environment on to the user's job, which must get it as it was.
void keep_environment() {
  Path added{};
  std::size_t length = 0;
  for (const char* const name :
       {"GCONV_PATH", "LOCPATH", "TZDIR", "SSL_CERT_DIR", "SSL_CERT_FILE"}) {
    if (secure_getenv(name) != nullptr) continue;
    length +=
        static_cast<std::size_t>(std::snprintf(&added[length], added.size() - length, "%s ", name));
  }
  set_unless_given("FORELOAD_LAUNCHER_ADDED", added.data());
}

}  // namespace

int main(int argc, char** argv) {
  std::array<char, PATH_MAX> root{};
  if (readlink("/proc/self/exe", root.data(), root.size() - 1) <= 0) {
    std::perror("foreload: error: cannot read /proc/self/exe");
    return 1;
  }
  for (int up = 0; up < 2; ++up) {
    if (char* const slash = std::strrchr(root.data(), '/')) *slash = '\0';
  }
  keep_environment();
  point_at_data(root.data());

  // The loader's file is named foreload, and so then is the process.
  Path loader = under(root.data(), "lib/foreload");
  Path libraries = under(root.data(), "lib");
  Path program = under(root.data(), "libexec/foreload");
  const std::array<const char*, 5> first{loader.data(), "--inhibit-cache", "--library-path",
                                         libraries.data(), program.data()};
  const auto given = static_cast<std::size_t>(argc);
  auto** const words = static_cast<char**>(std::calloc(first.size() + given + 1, sizeof(char*)));
  if (words == nullptr) return 1;
  std::memcpy(static_cast<void*>(words), static_cast<const void*>(first.data()), sizeof first);
  for (std::size_t i = 1; i < given; ++i) words[first.size() + i - 1] = argv[i];
  execv(loader.data(), words);
  std::perror("foreload: error: cannot start lib/foreload; keep the tarball's folders together");
  std::free(static_cast<void*>(words));
  return 1;
}
