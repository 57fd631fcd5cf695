// Loaded into the agent with LD_PRELOAD. Each of these calls hangs for as long as a file of its
// name exists in the folder $FORELOAD_HANG, and leaves NAME.waiting there to show it.

#include <dlfcn.h>
#include <fcntl.h>
#include <netdb.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <cstdlib>
#include <string>
#include <string_view>

namespace {

void hang_if_told(const char* call) {
  const char* const folder = secure_getenv("FORELOAD_HANG");
  if (folder == nullptr) return;
  const std::string file = std::string(folder) + '/' + call;
  while (access(file.c_str(), F_OK) == 0) {
    mknod((file + ".waiting").c_str(), S_IFREG | 0600, 0);
    usleep(20'000);
  }
}

template <class Function>
Function* real(Function& /*ours*/, const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

}  // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the C library's are reserved
#pragma GCC visibility push(default)

/// A dead mount. The root stays alive.
extern "C" int statvfs(const char* path, struct statvfs* result) noexcept {
  if (std::string_view(path) != "/") hang_if_told("statvfs");
  return real(statvfs, "statvfs")(path, result);
}

/// A name server that never answers. No name is ever really looked up: each is 127.0.0.1, and
/// two.test is 127.0.0.2 before that.
extern "C" int getaddrinfo(const char* name, const char* service, const addrinfo* hints,
                           addrinfo** result) {
  hang_if_told("getaddrinfo");
  auto* const look_up = real(getaddrinfo, "getaddrinfo");
  if (std::string_view(name) == "two.test" && look_up("127.0.0.2", service, hints, result) == 0)
    result = &(*result)->ai_next;
  return look_up("127.0.0.1", service, hints, result);
}

/// A procfs on FUSE, such as lxcfs, that has stopped. The agent calls this as it opens each file.
extern "C" int fstatfs(int file, struct statfs* result) noexcept {
  hang_if_told("fstatfs");
  return real(fstatfs, "fstatfs")(file, result);
}

/// A disk that has stopped.
extern "C" int fdatasync(int file) {
  hang_if_told("fdatasync");
  return real(fdatasync, "fdatasync")(file);
}

#pragma GCC visibility pop
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
