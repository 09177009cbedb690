"""Pausing the garbage collector, which otherwise rescans a growing tree again and again."""

import gc

_MANY_OBJECTS = 20_000


class CollectorPaused:
    """A context that leaves the collector as it was found. Never hold it across a `yield`."""

    __slots__ = ("_was_enabled",)

    def __enter__(self) -> None:
        self._was_enabled = gc.isenabled()
        gc.disable()

    def __exit__(self, *exception: object) -> None:
        if not self._was_enabled:
            return
        try:
            # Both young generations are overdue: one scan now saves one for each.
            if gc.get_count()[0] > _MANY_OBJECTS > gc.get_threshold()[0] > 0:
                gc.collect(1)
        finally:
            gc.enable()
