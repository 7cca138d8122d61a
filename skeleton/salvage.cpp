// Rows, their overflow pages and the log's frames are as SQLite's "Database File Format" describes
// them. A row starts with a list of its columns' types and lengths, and each table has a 32-byte
// name among its first three columns. So a row can be told from its own bytes, and its checksum or
// name then tells whether it is whole.

#include "skeleton/salvage.h"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <map>
#include <string_view>
#include <vector>

#include "library/io/descriptors.h"
#include "skeleton/audit.h"
#include "skeleton/big_endian.h"
#include "skeleton/log_audit.h"
#include "skeleton/records.h"
#include "skeleton/store_file.h"

namespace bj {
namespace {

constexpr std::size_t link_bytes = 4;
/// The types of columns. From `first_blob` on, a type gives the length.
constexpr std::uint64_t constant_zero = 8;
constexpr std::uint64_t first_blob = 12;
constexpr std::size_t longest_row_header = 16;

/// A database and its log, by pages.
class page_reader {
 public:
  explicit page_reader(const store_paths& paths)
      : database_(::open(paths.database.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK)),
        log_(::open(paths.log.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK)) {
    const std::size_t frame = frame_header_bytes + skeleton_page_bytes;
    for (std::size_t at = log_header_bytes;; at += frame) {
      const std::string page_number = read(log_, at, link_bytes);
      if (page_number.size() < link_bytes) break;
      frames_.push_back(at + frame_header_bytes);
      copies_[big_endian(page_number)].push_back(frames_.back());
    }
    stored_ = std::max<off_t>(::lseek(database_.get(), 0, SEEK_END), 0) / skeleton_page_bytes + 1;
  }

  /// The database's pages come first, and then the log's.
  std::size_t size() const { return stored_ + frames_.size(); }
  std::string at(std::size_t position) const {
    return position < stored_ ? read(database_, position * skeleton_page_bytes)
                              : read(log_, frames_[position - stored_]);
  }

  /// The page with that number, as it was at the time of the page at `position`: in the log, a
  /// transaction's other pages may come before it or after it.
  enum class version : std::uint8_t { stored, before, after };
  std::string numbered(std::uint64_t number, std::size_t position, version wanted) const {
    const auto found = copies_.find(number);
    if (wanted != version::stored && found != copies_.end()) {
      const std::size_t now = position < stored_ ? 0 : frames_[position - stored_];
      const std::vector<std::size_t>& copies = found->second;
      const auto later = std::upper_bound(copies.begin(), copies.end(), now);
      if (wanted == version::after && later != copies.end()) return read(log_, *later);
      if (later != copies.begin()) return read(log_, *(later - 1));
    }
    return number == 0 || number > stored_ ? "" : at(number - 1);
  }
  bool has_log() const { return !frames_.empty(); }

 private:
  /// Short at the end of the file, and empty where the disk fails.
  static std::string read(const owned_descriptor& file, std::size_t offset,
                          std::size_t length = skeleton_page_bytes) {
    std::string bytes(length, '\0');
    const ssize_t count = ::pread(file.get(), bytes.data(), length, static_cast<off_t>(offset));
    bytes.resize(std::max<ssize_t>(count, 0));
    return bytes;
  }

  owned_descriptor database_;
  owned_descriptor log_;
  std::size_t stored_ = 0;
  std::vector<std::size_t> frames_;
  /// By page number, where the log has it.
  std::map<std::uint64_t, std::vector<std::size_t>> copies_;
};

/// What the start of a row says of it.
struct row_layout {
  /// A letter for each column: i for an integer, n for 32 bytes, and b for other bytes.
  std::string shape;
  std::vector<std::uint64_t> types;
  /// Where each column starts, and then where the row ends.
  std::vector<std::size_t> starts;
};

std::optional<row_layout> layout_at(std::string_view bytes) {
  constexpr std::array<std::size_t, 10> integer_bytes = {0, 1, 2, 3, 4, 6, 8, 8, 0, 0};
  constexpr char name_type = first_blob + 2 * sizeof(digest);
  const auto length = static_cast<std::uint8_t>(bytes.front());
  if (length < 4 || length > longest_row_header || length > bytes.size() ||
      bytes.substr(1, 3).find(name_type) == std::string_view::npos) {
    return std::nullopt;
  }
  row_layout row{.shape = {}, .types = {}, .starts = {length}};
  std::uint64_t type = 0;
  for (const char byte : bytes.substr(1, length - 1)) {
    type = type << 7 | (byte & 0x7F);
    if (type >> 32 != 0) return std::nullopt;
    if ((byte & 0x80) != 0) continue;
    const bool integer = type < first_blob;
    if (integer ? type == 0 || type >= integer_bytes.size() : type % 2 != 0) return std::nullopt;
    row.shape += integer ? 'i' : type == name_type ? 'n' : 'b';
    row.starts.push_back(row.starts.back() +
                         (integer ? integer_bytes[type] : (type - first_blob) / 2));
    row.types.push_back(std::exchange(type, 0));
  }
  return row;
}

/// How much of a row stays in its own page.
std::size_t bytes_in_page(std::size_t row_bytes) {
  constexpr std::size_t most = skeleton_page_bytes - 35;
  constexpr std::size_t least = (skeleton_page_bytes - 12) * 32 / 255 - 23;
  if (row_bytes <= most) return row_bytes;
  const std::size_t filling = least + (row_bytes - least) % (skeleton_page_bytes - link_bytes);
  return filling <= most ? filling : least;
}

struct row_view {
  const row_layout& layout;
  std::string_view all;

  std::string_view bytes(std::size_t column) const {
    return all.substr(layout.starts[column], layout.starts[column + 1] - layout.starts[column]);
  }
  /// None of a skeleton's numbers is negative.
  std::int64_t number(std::size_t column) const {
    const std::uint64_t type = layout.types[column];
    return static_cast<std::int64_t>(type >= constant_zero ? type - constant_zero
                                                           : big_endian(bytes(column)));
  }
  digest name(std::size_t column) const {
    digest value{};
    std::copy_n(bytes(column).begin(), value.size(), value.begin());
    return value;
  }
  record_key place(record_type type) const {
    return {type, static_cast<std::uint8_t>(number(0)), name(1)};
  }
};

bool keep_lemma_or_derivation(const row_view& row, sql::connection& kept) {
  const digest name = row.name(0);
  if (decode_facts(name, row.bytes(1)) && decode_lemma(name, row.bytes(1), row.bytes(2))) {
    kept.change("REPLACE INTO lemmas VALUES(?, ?, ?)", name, row.bytes(1), row.bytes(2));
    return true;
  }
  if (!unseal(derivation_key(name), row.bytes(2))) return false;
  kept.change("REPLACE INTO derivations VALUES(?, ?, ?)", name, row.bytes(1), row.bytes(2));
  return true;
}

bool keep_entry(const row_view& row, sql::connection& kept) {
  const record_key place = row.place(record_type::index_entry);
  const std::optional<index_entry> entry = decode_entry(place, row.bytes(3));
  if (!entry) return false;
  kept.change("REPLACE INTO entries VALUES(?, ?, ?, ?)", place.kind, place.key, entry->lemma_name,
              row.bytes(3));
  return true;
}

bool keep_memo(const row_view& row, sql::connection& kept) {
  const record_key place = row.place(record_type::memo);
  if (!unseal(place, row.bytes(2))) return false;
  kept.change("REPLACE INTO memos VALUES(?, ?, ?)", place.kind, place.key, row.bytes(2));
  return true;
}

bool keep_core(const row_view& row, sql::connection& kept) {
  listed_core core{row.name(1), static_cast<std::uint64_t>(row.number(0)), {}};
  std::size_t column = 2;
  for (std::uint32_t& count : core.profile)
    count = static_cast<std::uint32_t>(row.number(column++));
  if (row.bytes(column) != checksum_of(core)) return false;
  sql::query insert = kept.ask("REPLACE INTO cores VALUES(?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, 0)",
                               row.number(0), core.name);
  for (const std::uint32_t count : core.profile) insert.bind(count);
  insert.bind(row.bytes(column));
  insert.next();
  return true;
}

/// These have no checksum. They only rank records, and tell which lemmas are lost.
bool keep_usage(const row_view& row, sql::connection& kept) {
  kept.change("REPLACE INTO usage VALUES(?, ?, ?, ?, ?, ?)", row.number(0), row.number(1),
              row.name(2), row.number(3), row.number(4), row.number(5));
  return true;
}

/// Keeps a row if it checks, and tells whether it did.
using row_keeper = bool (*)(const row_view&, sql::connection&);

/// Null if no table has rows of that shape.
row_keeper keeper_for(const std::string& shape) {
  const auto fits = [&shape](std::string_view pattern) {
    return std::equal(
        shape.begin(), shape.end(), pattern.begin(), pattern.end(),
        [](char has, char wanted) { return has == wanted || (has == 'n' && wanted == 'b'); });
  };
  if (fits("nbb")) return keep_lemma_or_derivation;
  if (fits("innb")) return keep_entry;
  if (fits("inb")) return keep_memo;
  if (fits("iniiiiiiiibi")) return keep_core;
  return fits("iiniii") ? keep_usage : nullptr;
}

/// The row that starts at `start` in the page at `position`. Short if a part of it is missing.
std::string whole_row(std::string_view start, std::size_t length, const page_reader& pages,
                      std::size_t position, page_reader::version wanted, watchdog& guard) {
  std::string row(start.substr(0, bytes_in_page(length)));
  std::uint64_t next = big_endian(start.substr(row.size(), link_bytes));
  // Damaged links may lead in a circle.
  for (std::size_t left = pages.size(); row.size() < length && left > 0; --left) {
    guard.poll(skeleton_page_bytes / 8);
    const std::string page = pages.numbered(next, position, wanted);
    if (page.size() <= link_bytes) break;
    row.append(page, link_bytes, length - row.size());
    next = big_endian(std::string_view(page).substr(0, link_bytes));
  }
  return row;
}

void search_page(const page_reader& pages, std::size_t position, sql::connection& kept,
                 watchdog& guard) {
  using enum page_reader::version;
  const std::string page = pages.at(position);
  guard.poll(skeleton_page_bytes / 4);
  for (std::string_view rest = page; !rest.empty(); rest.remove_prefix(1)) {
    const std::optional<row_layout> layout = layout_at(rest);
    const row_keeper keep = layout ? keeper_for(layout->shape) : nullptr;
    if (!layout || keep == nullptr) continue;
    const std::size_t length = layout->starts.back();
    for (const page_reader::version wanted : {after, before, stored}) {
      const std::string row = whole_row(rest, length, pages, position, wanted, guard);
      guard.poll(ticks_per_record + row.size());
      if ((row.size() == length && keep({*layout, row}, kept)) || !pages.has_log()) break;
    }
  }
}

}  // namespace

std::optional<sql::connection> salvage(const std::string& path, watchdog& guard) {
  const page_reader pages{store_paths(path)};
  const write_signals_off quiet;
  // With no name, it lies in memory until it is large, and then in a file that has none either.
  sql::connection kept("", "");
  create_tables(kept);
  kept.run("BEGIN");
  for (std::size_t position = 0; position < pages.size(); ++position) {
    search_page(pages, position, kept, guard);
  }
  kept.run("COMMIT");
  if (kept.number("SELECT (SELECT count(*) FROM lemmas) + (SELECT count(*) FROM memos)") == 0) {
    return std::nullopt;
  }
  return kept;
}

}  // namespace bj
