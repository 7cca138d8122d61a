#include "skeleton/sqlite.h"

#include <sqlite3.h>

#include <algorithm>
#include <new>

#include "skeleton/printable.h"
#include "skeleton/store_error.h"

namespace bj::sql {
namespace {

[[noreturn]] void fail(sqlite3* handle) {
  const std::string cause = std::string(" (") + printable(sqlite3_errmsg(handle)) + ")";
  switch (sqlite3_errcode(handle)) {
    case SQLITE_NOMEM:
      throw std::bad_alloc();
    case SQLITE_INTERRUPT:
      throw stopped(stop_reason::interrupt);
    case SQLITE_BUSY:
    case SQLITE_PROTOCOL:
      throw store_error(trouble::locked, "is locked by another process");
    case SQLITE_READONLY:
    case SQLITE_PERM:
      throw store_error(trouble::read_only, "is read-only");
    case SQLITE_CANTOPEN:
      throw store_error(trouble::unreachable, "cannot be opened" + cause);
    case SQLITE_FULL:
    case SQLITE_IOERR:
    case SQLITE_TOOBIG:
      throw store_error(trouble::full, "is on a full or failing disk" + cause);
    case SQLITE_NOTADB:
      throw store_error(trouble::foreign, "is not a skeleton" + cause);
    default:
      // The statements are fixed, so even a missing table or column means damage.
      throw store_error(trouble::damaged, "is damaged" + cause);
  }
}

void check(sqlite3* handle, int status) {
  if (status != SQLITE_OK) fail(handle);
}

/// Escapes what has a meaning in a URI, so that any folder name stays a name.
std::string uri_of(const std::string& path) {
  std::string uri = path.starts_with('/') ? "file://" : "file:";
  for (const char letter : path) {
    if (letter == '%') {
      uri += "%25";
    } else if (letter == '?') {
      uri += "%3F";
    } else if (letter == '#') {
      uri += "%23";
    } else {
      uri += letter;
    }
  }
  return uri;
}

}  // namespace

void query::resetter::operator()(sqlite3_stmt* statement) const { sqlite3_reset(statement); }

void query::bind(std::int64_t number) {
  check(sqlite3_db_handle(statement_.get()),
        sqlite3_bind_int64(statement_.get(), ++bound_, number));
}

void query::bind(std::string_view bytes) {
  // A null pointer would bind NULL instead of an empty blob.
  const char* data = bytes.empty() ? "" : bytes.data();
  if (sqlite3_bind_blob64(statement_.get(), ++bound_, data, bytes.size(), SQLITE_STATIC) !=
      SQLITE_OK) {
    throw store_error(trouble::full, "cannot hold a record of this size");
  }
}

void query::bind(const digest& name) {
  bind(std::string_view(reinterpret_cast<const char*>(name.data()), name.size()));
}

bool query::next() {
  const int status = sqlite3_step(statement_.get());
  if (status != SQLITE_ROW && status != SQLITE_DONE) fail(sqlite3_db_handle(statement_.get()));
  return status == SQLITE_ROW;
}

std::int64_t query::number(int column) const {
  return sqlite3_column_int64(statement_.get(), column);
}

std::string_view query::bytes(int column) const {
  const auto* data = static_cast<const char*>(sqlite3_column_blob(statement_.get(), column));
  if (data == nullptr) return {};
  return {data, static_cast<std::size_t>(sqlite3_column_bytes(statement_.get(), column))};
}

std::optional<digest> query::name(int column) const {
  const std::string_view stored = bytes(column);
  digest value{};
  if (stored.size() != value.size()) return std::nullopt;
  std::copy(stored.begin(), stored.end(), value.begin());
  return value;
}

void connection::closer::operator()(sqlite3* handle) const { sqlite3_close(handle); }

void connection::closer::operator()(sqlite3_stmt* statement) const { sqlite3_finalize(statement); }

connection::connection(const std::string& path, const std::string& parameters) {
  constexpr int flags =
      SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX;
  sqlite3* handle = nullptr;
  const int status =
      sqlite3_open_v2((uri_of(path) + '?' + parameters).c_str(), &handle, flags, nullptr);
  handle_.reset(handle);
  check(handle, status);
  // The file may come from anywhere, so nothing in its schema gets to run.
  for (const int feature : {SQLITE_DBCONFIG_TRUSTED_SCHEMA, SQLITE_DBCONFIG_ENABLE_TRIGGER,
                            SQLITE_DBCONFIG_ENABLE_VIEW}) {
    sqlite3_db_config(handle, feature, 0, nullptr);
  }
  checkpoint_on_close(false);
}

std::int64_t connection::number(const char* text) {
  query row = ask(text);
  return row.next() ? row.number(0) : 0;
}

void connection::run(const std::string& script) {
  check(handle_.get(), sqlite3_exec(handle_.get(), script.c_str(), nullptr, nullptr, nullptr));
}

void connection::report_to(watchdog& guard) {
  constexpr int instructions = 10'000;
  const auto expired = [](void* watching) -> int {
    return static_cast<watchdog*>(watching)->expired(instructions) ? 1 : 0;
  };
  sqlite3_progress_handler(handle_.get(), instructions, expired, &guard);
}

void connection::checkpoint_on_close(bool wanted) {
  sqlite3_db_config(handle_.get(), SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, wanted ? 0 : 1, nullptr);
}

void connection::roll_back() noexcept {
  if (sqlite3_get_autocommit(handle_.get()) == 0) {
    sqlite3_exec(handle_.get(), "ROLLBACK", nullptr, nullptr, nullptr);
  }
}

sqlite3_stmt* connection::prepared(const char* text) {
  auto& kept = statements_[text];
  if (!kept) {
    sqlite3_stmt* statement = nullptr;
    check(handle_.get(), sqlite3_prepare_v2(handle_.get(), text, -1, &statement, nullptr));
    kept.reset(statement);
  }
  return kept.get();
}

std::int64_t connection::changes() const { return sqlite3_changes(handle_.get()); }

}  // namespace bj::sql
