"""Pausing the garbage collector, which otherwise rescans a growing tree again and again."""

import gc


class CollectorPaused:
    """A context that leaves the collector as it was found. Never hold it across a `yield`."""

    __slots__ = ("_was_enabled",)

    def __enter__(self) -> None:
        self._was_enabled = gc.isenabled()
        gc.disable()

    def __exit__(self, *exception: object) -> None:
        if self._was_enabled:
            gc.enable()
