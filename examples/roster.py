"""Usage: roster.py FOLDER

Tries to staff a week of shifts, and says why that cannot be done. Run it twice: the second time the
answer comes from the training in FOLDER.
"""
import sys
from itertools import combinations, count

from ben_jose import Solver

DAYS = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"]
WARDS = range(1, 13)
NURSES = range(1, 15)
# Nurses, and the day that each has asked to have off.
WISHES = [(1, "Monday"), (2, "Friday"), (5, "Monday"), (7, "Friday"), (9, "Sunday"),
          (11, "Friday"), (12, "Wednesday")]


def main(root: str) -> None:
    numbers = count(1)
    works = {(nurse, day, ward): next(numbers)
             for nurse in NURSES for day in DAYS for ward in WARDS}
    # Each rule that may be the culprit holds only while a variable of its own is assumed.
    rules: dict[int, str] = {}

    def rule(words: str) -> int:
        switch = next(numbers)
        rules[switch] = words
        return switch

    with Solver(root=root) as solver:
        for day in DAYS:
            staffed = rule(f"all {len(WARDS)} wards need a nurse on {day}")
            for ward in WARDS:
                solver.add_clause([-staffed, *(works[nurse, day, ward] for nurse in NURSES)])
            for nurse in NURSES:
                solver.append_formula([-works[nurse, day, one], -works[nurse, day, other]]
                                      for one, other in combinations(WARDS, 2))
        for nurse, day in WISHES:
            granted = rule(f"nurse {nurse} of {len(NURSES)} has {day} off")
            solver.append_formula([-granted, -works[nurse, day, ward]] for ward in WARDS)

        if solver.solve(assumptions=list(rules)):
            print("All rules can be kept.")
            return
        print(f"There is no roster. Laps: {solver.accum_stats()['laps']}. These rules clash:")
        for switch in solver.get_minimal_core() or []:
            print("-", rules[switch])


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
