from __future__ import annotations

import operator
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from decimal import Decimal
from threading import get_ident, main_thread
from typing import Literal, TypeAlias, get_args

from ben_jose._core import Core
from ben_jose._errors import LimitReached, SolverError

Path: TypeAlias = "str | bytes | os.PathLike[str] | os.PathLike[bytes]"
OptionValue: TypeAlias = bool | int | float | str
# In the order of bj_proof_format_t.
ProofFormat = Literal["json", "drat", "binary-drat", "lrat", "binary-lrat"]


def _on_main_thread() -> bool:
    return get_ident() == main_thread().ident


class Solver:
    """A formula that grows, and a search that lasts from one solve to the next.

    A literal is a variable's number, from 1, or the negation of that. With a `root`, what the
    solver proves is kept in that folder for later processes. `options` are those of `set_option`.
    For PySAT's sake, `with_proof` is the option `proof`, and `name` and `use_timer` do nothing.

    A call that raises has added nothing, and leaves the solver usable. Long calls release the GIL,
    and Ctrl-C stops them. A solver does one thing at a time, but any thread may interrupt it.
    """

    def __init__(self, bootstrap_with: Iterable[Iterable[int]] | None = None,
                 root: Path | None = None, *, name: str | None = None, use_timer: bool = False,
                 with_proof: bool = False, **options: OptionValue) -> None:
        self._core = Core() if root is None else Core(os.fsencode(root))
        self._budget = 0
        if with_proof:
            self.set_option("proof", True)
        for option, value in options.items():
            self.set_option(option, value)
        if bootstrap_with is not None:
            self.append_formula(bootstrap_with)

    def __enter__(self) -> Solver:
        return self

    def __exit__(self, *exception: object) -> None:
        self.delete()

    def delete(self) -> None:
        """Frees the solver, and stops a call that is running. Any other call then raises."""
        self._core.close()

    def add_clause(self, clause: Iterable[int], no_return: bool = True) -> bool | None:
        """With `no_return` off it gives True, since only a solve finds contradictions."""
        self._core.add_clause(clause)
        return None if no_return else True

    def append_formula(self, formula: Iterable[Iterable[int]],
                       no_return: bool = True) -> bool | None:
        """Adds many clauses, faster than one by one."""
        self._core.add_clauses(formula)
        return None if no_return else True

    def add_file(self, path: Path) -> None:
        """Adds the clauses of a DIMACS file, which may be compressed."""
        self._core.add_file(_on_main_thread(), os.fsencode(path))

    def nof_vars(self) -> int:
        """The largest variable so far."""
        return self._core.num_vars()

    def nof_clauses(self) -> int:
        """How many have been added."""
        return self._core.num_clauses()

    def set_phases(self, literals: Iterable[int] = ()) -> None:
        """Advises the search to make these true, besides earlier ones. No literals withdraw all."""
        self._core.set_phases(literals)

    def solve(self, assumptions: Iterable[int] = ()) -> bool:
        """Whether the clauses have a model in which the assumptions hold.

        It takes no notice of `conf_budget`. If anything else stops it, it raises LimitReached.
        """
        return self._core.solve(_on_main_thread(), assumptions)

    def solve_limited(self, assumptions: Iterable[int] = (),
                      expect_interrupt: bool = False) -> bool | None:
        """As `solve`, but within `conf_budget`, and None at any limit or after `interrupt`.

        `expect_interrupt` is accepted for PySAT's sake: an interrupt always works.
        """
        try:
            if self._budget == 0:
                return self._core.solve(_on_main_thread(), assumptions)
            with self._option("conflict_limit", self._budget):
                return self._core.solve(_on_main_thread(), assumptions)
        except LimitReached:
            return None

    def conf_budget(self, budget: int = -1) -> None:
        """Gives each later `solve_limited` so many conflicts. 0 or less is no limit."""
        self._core.num_clauses()  # It raises after `delete`.
        self._budget = min(max(operator.index(budget), 0), 2**63)

    def interrupt(self) -> None:
        """Stops the call that is running, or else the next long one."""
        self._core.set_interrupt(True)

    def clear_interrupt(self) -> None:
        """Withdraws an interrupt that has stopped nothing yet."""
        self._core.set_interrupt(False)

    def get_model(self) -> list[int] | None:
        """The true literal of each variable, in order. None unless the last answer was True."""
        return self._core.model()

    def get_core(self) -> list[int] | None:
        """Assumptions that cannot all hold. None unless the last answer was False."""
        return self._core.failed()

    def get_minimal_core(self) -> list[int] | None:
        """The same, but without any one of them the rest can hold.

        After LimitReached, `get_core` has the smallest that it found.
        """
        if self._core.failed() is None:
            return None
        self._core.minimize_failed(_on_main_thread())
        return self._core.failed()

    def enum_models(self, assumptions: Iterable[int] = ()) -> Iterator[list[int]]:
        """Yields each model. As in PySAT, it adds a clause that rules that model out for good."""
        self._core.num_clauses()  # It raises after `delete`, and a generator would do so late.
        return self._models(list(assumptions))

    def count_models(self, assumptions: Iterable[int] = (),
                     projection: Iterable[int] | None = None) -> int:
        """Over variables 1 to `nof_vars`, or those of `projection`. It adds no clause."""
        self._core.set_projection(projection)
        with self._option("proof", False), self._option("core", False), self._option("count", True):
            self.solve(assumptions)
        digits, _, doublings = self._core.model_count().partition("*2^")
        # int() alone refuses thousands of digits.
        return int(Decimal(digits)) << int(doublings or 0)

    def write_proof(self, path: Path, format: ProofFormat = "drat") -> None:
        """Writes why the last answer was False. The option `proof` must have been on for that."""
        formats = get_args(ProofFormat)
        if format not in formats:
            raise ValueError(f"the format must be one of {', '.join(formats)}, not {format!r}")
        self._core.write_proof(_on_main_thread(), os.fsencode(path), formats.index(format))

    def write_clauses(self, path: Path, assumptions: Iterable[int] = ()) -> None:
        """Writes the DIMACS that such a proof refutes: the clauses, then the assumptions."""
        self._core.write_clauses(_on_main_thread(), os.fsencode(path), assumptions)

    def accum_stats(self) -> dict[str, int]:
        """Totals over all calls: PySAT's four, and the laps, finds and saved of `ben-jose`."""
        totals = self._core.totals()
        return {"restarts": totals["deducing_restarts"], "conflicts": totals["laps"],
                "decisions": totals["deducing_choices"],
                "propagations": totals["deducing_propagations"],
                "laps": totals["laps"], "finds": totals["finds"], "saved": totals["saved"]}

    def set_option(self, name: str, value: OptionValue) -> None:
        """Such as `threads`, `time_limit` or `proof`. `ben-jose --list-options` lists them."""
        if name == "progress_interval":
            raise ValueError("progress_interval is kept at 0, so that Ctrl-C works at once")
        self._core.set_option(name, str(int(value) if isinstance(value, bool) else value))

    def get_option(self, name: str) -> str:
        return self._core.get_option(name)

    def _models(self, assumptions: list[int]) -> Iterator[list[int]]:
        while self.solve(assumptions) and (model := self.get_model()) is not None:
            self.add_clause([-literal for literal in model])
            yield model

    @contextmanager
    def _option(self, name: str, value: OptionValue) -> Iterator[None]:
        before = self.get_option(name)
        self.set_option(name, value)
        try:
            yield
        finally:
            # Another thread may have deleted the solver.
            with suppress(SolverError):
                self.set_option(name, before)
