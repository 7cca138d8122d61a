#include "skeleton/store_file.h"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <boost/filesystem/operations.hpp>
#include <cerrno>
#include <limits>
#include <utility>

#include "library/formula/encoding.h"
#include "library/platform/platform.h"
#include "skeleton/file_system.h"
#include "skeleton/held_vfs.h"
#include "skeleton/lock_wait.h"
#include "skeleton/records.h"

namespace bj {
namespace {

/// "BJsk", in the header field that SQLite keeps for telling applications' files apart.
constexpr std::int64_t application_id = 0x424A736B;
constexpr std::int64_t last_likely_format = 0xFFFF;
constexpr std::size_t version_offset = 60;
constexpr std::size_t application_offset = 68;

/// A checkpoint costs two syncs, which on some disks is more than a trained run takes in all. So
/// use counts stay in the log until it is this long, when reading it starts to cost too.
constexpr std::int64_t longest_log_left = 256 << 10;
/// While a solver lives. It reads the whole log again after each write of another, and never alone.
constexpr std::int64_t longest_log_in_company = 1 << 20;
constexpr std::int64_t longest_log_alone = 8 << 20;
/// The look-ups of a tiny solve share one look at the files. No write begins and ends in this time.
constexpr std::chrono::microseconds time_between_looks{25};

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

void refuse_newer(std::int64_t application, std::int64_t version) {
  if (application != application_id || version <= skeleton_format) return;
  if (version > last_likely_format) throw store_error(trouble::damaged, "has a damaged header");
  throw store_error(trouble::newer_format,
                    "has format " + std::to_string(version) + ", newer than this version's " +
                        std::to_string(skeleton_format) + ", and is left untouched");
}

/// False for a database with nothing in it.
bool holds_skeleton(sql::connection& database) {
  const std::int64_t application = database.number("PRAGMA application_id");
  const std::int64_t version = database.number("PRAGMA user_version");
  refuse_newer(application, version);
  if (application == application_id && version >= oldest_skeleton_format) return true;
  if (application == 0 && database.number("SELECT count(*) FROM sqlite_master") == 0) return false;
  throw store_error(trouble::foreign, "is not a skeleton, and is left untouched");
}

/// With its links followed, since SQLite keeps the log beside the file itself.
std::string real_path(const std::string& path) {
  boost::system::error_code error;
  const boost::filesystem::path real = boost::filesystem::canonical(path, error);
  if (error) throw error_in_opening(error.value());
  return real.string();
}

}  // namespace

void create_tables(sql::connection& database) {
  database.run(schema + ("PRAGMA application_id = " + std::to_string(application_id)) +
               "; PRAGMA user_version = " + std::to_string(skeleton_format));
}

std::string store_path(const std::string& root) {
  return (boost::filesystem::path(root.empty() ? "." : root) / skeleton_folder / skeleton_file)
      .string();
}

std::unique_ptr<store_file> store_file::open(const std::string& path, store_access access) {
  try {
    // Most look-ups of a first run end here, where an exception would cost too much.
    if (::access(path.c_str(), F_OK) == 0 || errno != ENOENT) {
      auto file = std::make_unique<store_file>(path);
      const visit look(*file, hold_kind::reading);
      return file;
    }
  } catch (const store_error& error) {
    if (error.kind != trouble::missing) throw;
  }
  if (access != store_access::create) return nullptr;
  make_shared_file(path);
  auto file = std::make_unique<store_file>(path);
  file->make_tables();
  return file;
}

store_file::store_file(const std::string& path)
    : paths_(real_path(path)),
      layer_(std::make_unique<held_vfs>()),
      longest_log_left_(longest_log_left) {}

store_file::~store_file() {
  guard_ = nullptr;
  try {
    if (log_bytes_ > longest_log_left_) checkpoint();
  } catch (...) {
    // The log has it all, and the next writer tries again.
  }
}

void store_file::report_to(watchdog& guard) {
  guard_ = &guard;
  if (database_) database_->report_to(guard);
}

bool store_file::seems_unchanged() {
  const auto now = std::chrono::steady_clock::now();
  if (now < next_look_) return true;
  if (!stamp_.seems_to_fit(paths_)) return false;
  next_look_ = now + time_between_looks;
  return true;
}

void store_file::connect(const file_hold& hold) {
  database_.reset();
  refuse_newer(hold.header_number(application_offset, 4), hold.header_number(version_offset, 4));
  sql::connection& fresh = database_.emplace(paths_.database, "vfs=" + layer_->name());
  // With a log, NORMAL syncs at checkpoints only. A power cut can then lose the last transactions,
  // but not corrupt the file.
  if (hold.has_log()) fresh.run("PRAGMA locking_mode = EXCLUSIVE; PRAGMA synchronous = NORMAL");
  fresh.run(
      "PRAGMA wal_autocheckpoint = 0; PRAGMA secure_delete = OFF; PRAGMA cell_size_check = ON");
  has_tables_ = holds_skeleton(fresh);
  has_present_format_ = format() == skeleton_format;
  if (guard_ != nullptr) fresh.report_to(*guard_);
  stamp_ = hold.stamp();
}

void store_file::make_tables() {
  visit making(*this, hold_kind::appending, one_lock_wait, visit::tables::wanted);
  if (has_tables_) return;  // Another process was faster.
  file_hold& hold = making.hold_.value();
  sql::connection& fresh = database();
  if (!hold.has_log()) fresh.run("PRAGMA page_size = " + std::to_string(skeleton_page_bytes));
  if (!hold.has_log() && !platform::is_on_network(hold.database())) {
    // This writes one page into an empty file, so there is nothing to roll back to.
    fresh.run(
        "PRAGMA locking_mode = EXCLUSIVE; PRAGMA synchronous = NORMAL; PRAGMA journal_mode = OFF;"
        "PRAGMA journal_mode = WAL");
    hold.prepare_log();
  }
  sql::transaction writing(fresh, sql::transaction::writing);
  create_tables(fresh);
  set_size_cap(default_size_cap);
  writing.commit();
  has_tables_ = has_present_format_ = true;
}

/// A checkpoint runs alone. So the race in SQLite before 3.51.3, which takes a checkpoint and a
/// commit at once, cannot happen.
void store_file::checkpoint(std::chrono::milliseconds patience) {
  try {
    visit alone(*this, hold_kind::alone, patience, visit::tables::needed);
    file_hold& hold = alone.hold_.value();
    if (!hold.has_log()) return;
    // The header's change counter moves when its page is written, which tells the others.
    database().run("PRAGMA user_version = " + std::to_string(format()));
    sync_folder_of(paths_.log);
    database().run("PRAGMA wal_checkpoint(TRUNCATE)");
    database_.reset();
    if (file_size(paths_.log) == 0) hold.remove_log();
    has_company_ = false;
  } catch (const store_error& error) {
    if (error.kind != trouble::locked) throw;
  }
}

void store_file::checkpoint_if_due() {
  if (log_bytes_ > (has_company_ ? longest_log_in_company : longest_log_alone)) checkpoint();
}

store_file::visit::visit(store_file& file, hold_kind kind)
    : visit(file, kind, one_lock_wait, tables::needed) {}

store_file::visit::visit(store_file& file, hold_kind kind, std::chrono::milliseconds patience,
                         tables need)
    : file_(file) {
  begin(kind, patience, need);
}

store_file::visit::visit(store_file& file) : file_(file) {
  if (file.database_ && file.changes_show_ && file.seems_unchanged()) {
    file.layer_->use_if_needed(file.stamp_.database_bytes(), [this] { return take_late_hold(); });
    file.visited_ = true;
  } else {
    begin(hold_kind::reading, one_lock_wait, tables::needed);
  }
}

store_file::visit::~visit() { end(std::uncaught_exceptions() > exceptions_before_); }

file_hold* store_file::visit::take_late_hold() noexcept {
  try {
    hold_.emplace(file_.paths_, hold_kind::reading, one_lock_wait);
    return hold_->stamp() == file_.stamp_ ? &*hold_ : nullptr;
  } catch (...) {
    // The next try is a full visit, which tells what the trouble is.
    return nullptr;
  }
}

void store_file::visit::begin(hold_kind kind, std::chrono::milliseconds patience, tables need) {
  const file_hold& hold = hold_.emplace(file_.paths_, kind, patience);
  const bool changes_show = hold.has_log() && hold.stamp().has_aged();
  writes_ = kind != hold_kind::reading;
  file_.changes_show_ = false;
  try {
    bring_up_to_date(kind, need);
  } catch (...) {
    end(true);
    throw;
  }
  file_.changes_show_ = changes_show && hold_->has_log() && !hold_->allows(hold_kind::alone);
}

void store_file::visit::bring_up_to_date(hold_kind kind, tables need) {
  file_hold* hold = &hold_.value();
  if (hold->database_bytes() == 0) {
    if (need == tables::needed) throw store_error(trouble::missing, "does not exist");
    // It is of a database that the user has deleted.
    hold->go_alone();
    ::unlink(file_.paths_.log.c_str());
    hold->restamp();
  }
  const bool current = file_.database_ && hold->stamp() == file_.stamp_ && !hold->follows_guest();
  const bool unfinished = (!current || !hold->has_log()) && hold->has_hot_journal();
  if (unfinished && kind == hold_kind::reading) {
    // A writer was killed, and SQLite must roll its journal back.
    hold = &hold_.emplace(file_.paths_, hold_kind::alone, one_lock_wait);
  }
  // Machines share no cache of the log, so there SQLite's rollback journal takes its place.
  const bool leaves_log = writes_ && hold->has_log() && !(current && file_.log_bytes_ > 0) &&
                          platform::is_on_network(hold->database());
  if (writes_ && (unfinished || leaves_log || !hold->has_log())) hold->go_alone();

  file_.layer_->use(hold);
  file_.visited_ = true;
  file_.has_company_ |= file_.database_ && !current;
  if (unfinished) {
    file_.connect(*hold);
    hold->restamp();
  }
  if (!current || unfinished) file_.connect(*hold);
  if (!file_.has_tables_ && need == tables::needed) {
    throw store_error(trouble::missing, "does not exist");
  }
  if (!writes_ || !hold->has_log()) return;
  hold->prepare_log();
  if (leaves_log) {
    file_.database().run("PRAGMA journal_mode = DELETE");
    hold->restamp();
    file_.connect(*hold);
  }
}

void store_file::visit::end(bool failed) noexcept {
  try {
    if (writes_ && !failed && hold_) {
      hold_->restamp();
      file_.stamp_ = hold_->stamp();
      file_.log_bytes_ = hold_->log_bytes();
    }
  } catch (...) {
    failed = true;
  }
  // Only the files can tell how far a write has come.
  if (failed) file_.database_.reset();
  file_.layer_->use(nullptr);
  file_.visited_ = false;
}

store_file::transaction::transaction(store_file& file)
    : file_(file),
      visit_(file, hold_kind::appending),
      writing_(file.database(), sql::transaction::writing) {
  if (!file.has_present_format_) {
    file.database().run("PRAGMA user_version = " + std::to_string(skeleton_format));
  }
}

void store_file::transaction::commit() {
  writing_.commit();
  file_.has_present_format_ = true;
}

std::uint64_t store_file::used_bytes() {
  std::optional<visit> look;
  if (!visited_) look.emplace(*this, hold_kind::reading);
  const std::int64_t pages =
      database().number("PRAGMA page_count") - database().number("PRAGMA freelist_count");
  return std::max<std::int64_t>(pages, 0) * database().number("PRAGMA page_size");
}

std::uint64_t store_file::disk_bytes() const {
  return file_size(paths_.database) + file_size(paths_.log);
}

std::optional<std::uint64_t> store_file::size_cap() {
  sql::query row = database().ask("SELECT record FROM settings WHERE name = 'size_cap'");
  if (!row.next()) return std::nullopt;
  std::optional<std::string_view> payload = unseal(setting_key, row.bytes(0));
  return payload ? take_varint(*payload) : std::nullopt;
}

void store_file::set_size_cap(std::uint64_t bytes) {
  std::string payload;
  put_varint(payload, std::min<std::uint64_t>(bytes, std::numeric_limits<std::int64_t>::max()));
  database().change("REPLACE INTO settings VALUES('size_cap', ?)", seal(setting_key, payload));
}

}  // namespace bj
