#include "cli/import/target.hpp"

#include <sys/stat.h>

namespace foreload {

ImportTarget::ImportTarget(const std::filesystem::path& directory)
    : file_(directory / history_file_name) {
  try {
    lock_ = lock_directory(directory);
  } catch (const DirectoryInUse&) {
    throw Error(
        "an agent is running in {}, and it reads its history only when it starts; stop it, import, "
        "and start it again",
        directory.native());
  } catch (const Error& error) {
    throw Error("cannot use {}: {}; give the agent's --state-dir", directory.native(),
                error.what());
  }
}

ImportTarget::Counts ImportTarget::store(const ImportedMeans& means, double now) try {
  Counts counts;
  Database database = open_to_write(file_);
  give_to_owner();
  in_transaction(database, [&] {
    SeriesWriter writer(database);
    for (const auto& [signal, all] : means) {
      const std::span ended(
          all.begin(), std::ranges::lower_bound(all, start_of(slot_at(now)), {}, &Sample::time));
      const std::size_t added = writer.import_means(signal, ended);
      counts.added += added;
      counts.already_stored += ended.size() - added;
      counts.in_future += all.size() - ended.size();
    }
  });
  return counts;
} catch (const std::runtime_error& error) {
  throw Error("cannot import into {}: {}", file_.native(), error.what());
}

// The service runs as a user of its own, who could not write a file that root had made.
void ImportTarget::give_to_owner() const {
  struct stat directory {};
  if (geteuid() != 0 || fstat(lock_.get(), &directory) != 0) return;
  for (const char* const suffix : {"", "-wal", "-shm"}) {
    if (lchown((file_.native() + suffix).c_str(), directory.st_uid, directory.st_gid) != 0 &&
        errno != ENOENT)
      throw Error("{}", system_reason());
  }
}

}  // namespace foreload
