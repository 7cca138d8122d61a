#pragma once

#include <functional>
#include <string>

#include "library/formula/watchdog.h"
#include "skeleton/store_file.h"

// Call these during a visit.

namespace bj {

/// Fetching a record and summing it takes a few microseconds, and then about a tick a byte.
constexpr ticks ticks_per_record = 500;

/// Hears one line about each thing that is wrong.
using fault_listener = std::function<void(const std::string&)>;

/// SQLite's own check of its pages and indexes, and one of the log. Tells whether they are good.
bool audit_structure(store_file& file, const fault_listener& report, watchdog& guard);

enum class audit_action : std::uint8_t { report, drop };

/// Checks every name, checksum and reference. With `drop`, what is at fault is deleted too.
void audit_records(store_file& file, audit_action action, const fault_listener& report,
                   watchdog& guard);

}  // namespace bj
