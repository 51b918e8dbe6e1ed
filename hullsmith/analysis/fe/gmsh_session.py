"""Starting and ending gmsh, which keeps one model for the whole process."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from threading import Lock
from typing import Any

# One thread, as the same input must give the same result.
_ALWAYS = {"General.Terminal": 0, "General.NumThreads": 1}
_IN_USE = Lock()


@contextmanager
def gmsh_session(options: Mapping[str, float] | None = None) -> Iterator[Any]:
    """Gives the library. It is loaded only here, as it needs system libraries that most commands do not."""
    import gmsh

    with _IN_USE:
        gmsh.initialize(readConfigFiles=False, interruptible=False)
        try:
            for name, value in {**_ALWAYS, **(options or {})}.items():
                gmsh.option.setNumber(name, value)
            yield gmsh
        finally:
            gmsh.finalize()
