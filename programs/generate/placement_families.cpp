// Stories in which things compete for places: the pigeonhole principle without its regular layout.

#include <algorithm>
#include <stdexcept>

#include "programs/generate/cardinality.h"
#include "programs/generate/family_groups.h"
#include "programs/generate/formula_builder.h"

namespace bj::generate {
namespace {

void roster(formula_builder& out, size_list sizes) {
  const long shifts = sizes[0];
  const long staff = sizes[1];
  const long available = sizes[2];
  if (available > staff) throw std::invalid_argument("AVAILABLE cannot be more than STAFF");
  const auto offers = static_cast<double>(shifts * available);
  require_room(std::max(offers, offers * offers / static_cast<double>(staff)));
  literal_table shifts_of(staff);
  std::vector<variable> people = random_order(staff, out.random());
  // One person is planted for each shift, so that the shifts are covered if the staff suffice.
  const std::vector<variable> planted = people;
  for (long shift = 0; shift < shifts; ++shift) {
    for (long drawn = 0; drawn < available; ++drawn) {
      std::swap(people[drawn], people[drawn + out.random().below(staff - drawn)]);
    }
    std::vector<variable> team(people.begin(), people.begin() + available);
    if (shift < staff && std::find(team.begin(), team.end(), planted[shift]) == team.end()) {
      team[0] = planted[shift];
    }
    literal_list cover;
    for (const variable person : team) {
      cover.push_back(out.fresh());
      shifts_of[person].push_back(cover.back());
    }
    out.add(cover);
  }
  for (const literal_list& choices : shifts_of) out.at_most_one(choices);
}

/// The tasks are dealt out to the machines in turn, and can go to a few others too.
void capacity(formula_builder& out, size_list sizes) {
  const long tasks = sizes[0];
  const long machines = sizes[2];
  const long need = sizes[1];
  const auto encoding = static_cast<limit_encoding>(sizes[4]);
  const long choices = std::min(machines, need + 5);
  if (need > machines) throw std::invalid_argument("NEED cannot be more than MACHINES");
  require_room(static_cast<double>(tasks * choices) * static_cast<double>(sizes[3] + need));
  literal_table tasks_on(machines);
  for (long task = 0; task < tasks; ++task) {
    std::vector<long> team;
    while (std::ssize(team) < choices) {
      const long machine = std::ssize(team) < need ? (task * need + std::ssize(team)) % machines
                                                   : out.random().below(machines);
      if (std::ranges::count(team, machine) == 0) team.push_back(machine);
    }
    const literal_list runs_on = out.fresh(choices);
    for (long at = 0; at < choices; ++at) tasks_on[team[at]].push_back(runs_on[at]);
    at_least(out, runs_on, need, encoding);
  }
  for (const literal_list& load : tasks_on) at_most(out, load, sizes[3], encoding);
}

/// No teacher has more lessons than there are periods, so only the rooms can run short.
void timetable(formula_builder& out, size_list sizes) {
  const long lessons = sizes[0];
  const long rooms = sizes[1];
  const long periods = sizes[2];
  require_room(static_cast<double>(lessons * rooms * periods) * static_cast<double>(lessons));
  const literal_table held = out.fresh(lessons, periods * rooms);
  const literal_table during = out.fresh(lessons, periods);
  for (long lesson = 0; lesson < lessons; ++lesson) {
    out.add(held[lesson]);
    out.at_most_one(during[lesson]);
    for (long slot = 0; slot < periods * rooms; ++slot) {
      out.add({~held[lesson][slot], during[lesson][slot / rooms]});
    }
  }
  for (long slot = 0; slot < periods * rooms; ++slot) out.at_most_one(column_of(held, slot));
  for (long first = 0; first < lessons;) {
    const long last = std::min(lessons, first + 1 + out.random().below(periods));
    const literal_table of_one_teacher(during.begin() + first, during.begin() + last);
    for (long period = 0; period < periods; ++period) {
      out.at_most_one(column_of(of_one_teacher, period));
    }
    first = last;
  }
}

void queens(formula_builder& out, size_list sizes) {
  const long rows = sizes[0];
  const long columns = sizes[1];
  require_room(static_cast<double>(rows * columns * (rows + columns)));
  const literal_table board = out.fresh(rows, columns);
  literal_table rising(rows + columns);
  literal_table falling(rows + columns);
  for (long row = 0; row < rows; ++row) {
    out.exactly_one(board[row]);
    for (long column = 0; column < columns; ++column) {
      rising[row + column].push_back(board[row][column]);
      falling[row + columns - column].push_back(board[row][column]);
    }
  }
  for (long column = 0; column < columns; ++column) out.at_most_one(column_of(board, column));
  for (const literal_list& diagonal : rising) out.at_most_one(diagonal);
  for (const literal_list& diagonal : falling) out.at_most_one(diagonal);
}

void chessboard(formula_builder& out, size_list sizes) {
  const long side = sizes[0];
  // The squares are numbered row by row, and the first and the last are missing.
  const long last = side * side - 1;
  literal_table dominoes_on(last + 1);
  const auto offer_domino = [&](long square, long neighbour) {
    if (neighbour >= last) return;
    const quanton domino = out.fresh();
    dominoes_on[square].push_back(domino);
    dominoes_on[neighbour].push_back(domino);
  };
  for (long square = 1; square < last; ++square) {
    if ((square + 1) % side != 0) offer_domino(square, square + 1);
    offer_domino(square, square + side);
    out.exactly_one(dominoes_on[square]);
  }
}

void counting(formula_builder& out, size_list sizes) {
  const long items = sizes[0];
  const double parts_with_an_item = binomial(items - 1, sizes[1] - 1);
  require_room(static_cast<double>(items) * parts_with_an_item * parts_with_an_item);
  literal_table parts_with(items);
  for_each_subset(items, sizes[1], [&](const std::vector<long>& part) {
    const quanton taken = out.fresh();
    for (const long item : part) parts_with[item].push_back(taken);
  });
  for (const literal_list& parts : parts_with) out.exactly_one(parts);
}

}  // namespace

std::vector<family> placement_families() {
  return {
      {"roster",
       {{"SHIFTS", 1, large_size}, {"STAFF", 1, large_size}, {"AVAILABLE", 1, large_size}},
       "One shift each, and few can take any given shift. SAT if SHIFTS <= STAFF, else UNSAT.",
       roster},
      {"capacity",
       {{"TASKS", 1, large_size},
        {"NEED", 1, 100},
        {"MACHINES", 1, large_size},
        {"ROOM", 1, 1000},
        {"ENCODING", 1, 5}},
       "Each task needs NEED machines. SAT if TASKS * NEED <= MACHINES * ROOM, else UNSAT. "
       "ENCODING: "
       "1 direct, 2 counter, 3 totalizer, 4 modulo totalizer, 5 network.",
       capacity},
      {"timetable",
       {{"LESSONS", 1, large_size}, {"ROOMS", 1, large_size}, {"PERIODS", 1, 1000}},
       "No room or teacher is booked twice. SAT if LESSONS <= ROOMS * PERIODS, else UNSAT.",
       timetable},
      {"queens",
       {{"ROWS", 1, large_size}, {"COLUMNS", 1, large_size}},
       "A queen in each row, none attacked. UNSAT if ROWS > COLUMNS.",
       queens},
      {"chessboard",
       {{"SIDE", 2, 2000}},
       "Tile a board with dominoes when two opposite corners are gone. UNSAT.",
       chessboard},
      {"counting",
       {{"ITEMS", 1, large_size}, {"PART", 1, large_size}},
       "Partition ITEMS into sets of size PART. SAT if PART divides ITEMS, else UNSAT.",
       counting},
  };
}

}  // namespace bj::generate
