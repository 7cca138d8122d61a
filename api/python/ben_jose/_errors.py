"""The exceptions that stand for the C API's errors."""


class SolverError(RuntimeError):
    """The solver cannot do what was asked, as after `delete`."""


class LimitReached(SolverError):
    """A limit or `interrupt` came before the answer. The solver stays usable."""


_KINDS: dict[str, type[Exception]] = {
    "bje_timeout": LimitReached,
    "bje_memout": LimitReached,
    "bje_interrupted": LimitReached,
    "bje_conflict_limit": LimitReached,
    "bje_instance_cannot_load": OSError,
    "bje_file_cannot_open": OSError,
    "bje_file_cannot_write": OSError,
    "bje_path_too_long": OSError,
    "bje_bad_argument": ValueError,
    "bje_file_corrupted": ValueError,
    "bje_file_too_big": ValueError,
    "bje_parse_bad_number": ValueError,
}


def error_for(name: str, message: str) -> Exception:
    """`name` is that of a bj_error_t."""
    if name.startswith("bje_dimacs_"):
        return ValueError(message)
    return _KINDS.get(name, SolverError)(message)
