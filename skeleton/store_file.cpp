#include "skeleton/store_file.h"

#include <sys/stat.h>

#include <algorithm>
#include <boost/filesystem/operations.hpp>
#include <cerrno>
#include <limits>
#include <utility>

#include "library/formula/encoding.h"
#include "skeleton/lock_wait.h"
#include "skeleton/records.h"
#include "skeleton/store_error.h"

namespace bj {
namespace {

/// "BJsk", in the header field that SQLite keeps for telling applications' files apart.
constexpr std::int64_t application_id = 0x424A736B;
constexpr std::size_t header_length = 100;
constexpr std::size_t version_offset = 60;
constexpr std::size_t application_offset = 68;

/// Twice SQLite's default, which takes a third off the scan of the cores.
constexpr int page_size = 8192;
/// A checkpoint costs two syncs, which on some disks is more than a trained run takes in all. So
/// use counts stay in the log until it is this long, when reading it starts to cost too.
constexpr std::uint64_t longest_log_left = std::uint64_t{256} << 10;

// Counts that change with every use have a table of their own, so that no large row is rewritten.
// The last two indexes let eviction find what refers to a lemma without reading whole tables.
constexpr const char* schema = R"(
CREATE TABLE lemmas(name BLOB PRIMARY KEY, facts BLOB, clauses BLOB);
CREATE TABLE derivations(name BLOB PRIMARY KEY, cited BLOB, record BLOB);
CREATE TABLE entries(kind INT, key BLOB, name BLOB, record BLOB, PRIMARY KEY(kind, key, name));
CREATE TABLE cores(work INT, name BLOB, c0 INT, c1 INT, c2 INT, c3 INT, c4 INT, c5 INT, c6 INT,
  c7 INT, checksum BLOB, listed INT, PRIMARY KEY(work DESC, name)) WITHOUT ROWID;
CREATE TABLE memos(kind INT, key BLOB, record BLOB, PRIMARY KEY(kind, key));
CREATE TABLE usage(type INT, kind INT, key BLOB, work INT, uses INT, last_used INT,
  PRIMARY KEY(type, kind, key)) WITHOUT ROWID;
CREATE TABLE settings(name TEXT PRIMARY KEY, record BLOB) WITHOUT ROWID;
CREATE INDEX cores_by_age ON cores(listed);
CREATE INDEX entries_by_lemma ON entries(name);
CREATE INDEX citations ON derivations(cited) WHERE cited > x'';
)";

constexpr record_key setting_key{record_type::setting, 0, {}};

std::uint64_t file_size(const std::string& path) {
  struct stat facts {};
  return stat(path.c_str(), &facts) == 0 ? facts.st_size : 0;
}

bool is_missing(const std::string& path) {
  struct stat facts {};
  return stat(path.c_str(), &facts) != 0 && errno == ENOENT;
}

void make_folders(const std::string& path) {
  boost::system::error_code error;
  boost::filesystem::create_directories(boost::filesystem::path(path).parent_path(), error);
  if (error) throw store_error(trouble::unreachable, "cannot be made (" + error.message() + ")");
}

std::int64_t big_endian_word(const std::string& header, std::size_t offset) {
  std::int64_t word = 0;
  for (const char byte : header.substr(offset, 4))
    word = word << 8 | static_cast<std::uint8_t>(byte);
  return word;
}

void refuse_newer(std::int64_t application, std::int64_t version) {
  if (application != application_id || version <= skeleton_format) return;
  throw store_error(trouble::newer_format,
                    "has format " + std::to_string(version) + ", newer than this version's " +
                        std::to_string(skeleton_format) + ", and is left untouched");
}

/// False for a database with nothing in it. Call it inside a transaction.
bool holds_skeleton(sql::connection& database) {
  const std::int64_t application = database.number("PRAGMA application_id");
  const std::int64_t version = database.number("PRAGMA user_version");
  refuse_newer(application, version);
  if (application == application_id && version >= oldest_skeleton_format) return true;
  if (application == 0 && database.number("SELECT count(*) FROM sqlite_master") == 0) return false;
  throw store_error(trouble::foreign, "is not a skeleton, and is left untouched");
}

struct opened {
  sql::connection database;
  bool has_tables = false;
};

opened connect(const std::string& path, const std::string& parameters,
               const std::string& first_pragma = "") {
  opened file{{path, parameters}};
  // Even a read makes SQLite create files beside the database, so the header is looked at first.
  const std::string header = file.database.peek(header_length);
  refuse_newer(big_endian_word(header, application_offset),
               big_endian_word(header, version_offset));
  file.database.wait_for_locks(one_lock_wait);
  // In WAL mode NORMAL syncs at checkpoints only. A power cut can then lose the last transactions,
  // but not corrupt the file.
  file.database.run(first_pragma +
                    "PRAGMA synchronous = NORMAL; PRAGMA secure_delete = OFF;"
                    "PRAGMA cell_size_check = ON; PRAGMA journal_size_limit = 0");
  {
    const sql::transaction snapshot(file.database, sql::transaction::reading);
    file.has_tables = holds_skeleton(file.database);
  }
  return file;
}

/// WAL mode needs two files beside the database, which a read-only folder may lack. It is then read
/// without locks. Should another user write meanwhile, the checksums turn that into misses.
opened connect_anyhow(const std::string& path, store_access access) {
  try {
    const bool creating = access == store_access::create;
    return connect(path, access == store_access::read ? "mode=ro"
                         : creating                   ? "mode=rwc"
                                                      : "mode=rw");
  } catch (const store_error& error) {
    const bool denied = error.kind == trouble::read_only || error.kind == trouble::unreachable;
    if (!denied || is_missing(path)) throw;
  }
  if (file_size(path + "-wal") == 0) return connect(path, "mode=ro&immutable=1");
  // In exclusive mode SQLite indexes the log on the heap instead of in a shared file.
  return connect(path, "mode=ro&vfs=unix-none", "PRAGMA locking_mode = EXCLUSIVE;");
}

void make_tables(store_file& file) {
  sql::connection& database = file.database();
  // The change of mode writes one page into an empty file. With nothing to roll back to, one sync
  // does for SQLite's four.
  database.run("PRAGMA synchronous = OFF; PRAGMA page_size = " + std::to_string(page_size));
  database.run("PRAGMA journal_mode = WAL");
  database.run("PRAGMA synchronous = NORMAL");
  database.sync();
  sql::transaction making(database, sql::transaction::writing);
  if (holds_skeleton(database)) return;  // Another process was faster.
  database.run(schema + ("PRAGMA application_id = " + std::to_string(application_id)) +
               "; PRAGMA user_version = " + std::to_string(skeleton_format));
  file.set_size_cap(default_size_cap);
  making.commit();
}

}  // namespace

std::string store_path(const std::string& root) {
  return (boost::filesystem::path(root.empty() ? "." : root) / skeleton_folder / skeleton_file)
      .string();
}

std::unique_ptr<store_file> store_file::open(const std::string& path, store_access access) {
  if (is_missing(path)) {
    if (access != store_access::create) return nullptr;
    make_folders(path);
  }
  opened found = connect_anyhow(path, access);
  if (!found.has_tables && access != store_access::create) return nullptr;
  auto file = std::make_unique<store_file>(path, std::move(found.database));
  if (!found.has_tables) make_tables(*file);
  return file;
}

store_file::store_file(std::string path, sql::connection database)
    : path_(std::move(path)), log_path_(path_ + "-wal"), database_(std::move(database)) {}

store_file::~store_file() {
  if (file_size(log_path_) > longest_log_left) checkpoint_on_close();
}

void store_file::confirm_format() {
  if (holds_skeleton(database_) && format() < skeleton_format) {
    database_.run("PRAGMA user_version = " + std::to_string(skeleton_format));
  }
}

std::uint64_t store_file::used_bytes() {
  const std::int64_t pages =
      database_.number("PRAGMA page_count") - database_.number("PRAGMA freelist_count");
  return std::max<std::int64_t>(pages, 0) * database_.number("PRAGMA page_size");
}

std::uint64_t store_file::disk_bytes() const { return file_size(path_) + file_size(log_path_); }

std::optional<std::uint64_t> store_file::size_cap() {
  sql::query row = database_.ask("SELECT record FROM settings WHERE name = 'size_cap'");
  if (!row.next()) return std::nullopt;
  std::optional<std::string_view> payload = unseal(setting_key, row.bytes(0));
  return payload ? take_varint(*payload) : std::nullopt;
}

void store_file::set_size_cap(std::uint64_t bytes) {
  std::string payload;
  put_varint(payload, std::min<std::uint64_t>(bytes, std::numeric_limits<std::int64_t>::max()));
  database_.change("REPLACE INTO settings VALUES('size_cap', ?)", seal(setting_key, payload));
}

}  // namespace bj
