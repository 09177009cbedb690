"""Sparing the garbage collector, which otherwise rescans a growing tree again and again."""

import gc
import os
from functools import partial
from threading import RLock
from typing import Any

_MANY_OBJECTS = 20_000
_BATCH, _BATCHES_BEFORE_RESCAN = 4_000, 3  # So many objects fit in the processor's cache.
_NEVER = 1 << 30


class _Pause:
    def __init__(self) -> None:
        self.lock = RLock()
        self.users = 0
        self.thresholds = gc.get_threshold()


_pause = _Pause()


class CollectorPaused:
    """A context that leaves the collector as it was found. Never hold it across a `yield`.

    With `scans_new_objects`, only the scans of older ones stop. That suits a host's nodes, which
    are several objects each: scanning them in batches takes half as long as all at the end.

    The collector is the whole process's, so the first thread in pauses it and the last resumes it.
    """

    __slots__ = ("_batch",)

    def __init__(self, scans_new_objects: bool = False) -> None:
        self._batch = _BATCH if scans_new_objects else 0  # 0 stops all scans.

    def __enter__(self) -> None:
        with _pause.lock:
            if not _pause.users:
                _pause.thresholds = gc.get_threshold()
                batch = self._batch if _pause.thresholds[0] else 0
                gc.set_threshold(batch, _BATCHES_BEFORE_RESCAN, _NEVER)
            _pause.users += 1

    def __exit__(self, *exception: object) -> None:
        with _pause.lock:
            _pause.users = max(_pause.users - 1, 0)
            if _pause.users:
                return
            try:
                # Both young generations are overdue: one scan now saves one for each.
                if gc.get_count()[0] > _MANY_OBJECTS > _pause.thresholds[0] > 0 and gc.isenabled():
                    gc.collect(1)
            finally:
                gc.set_threshold(*_pause.thresholds)


class Blanks(list[Any]):
    """An empty object of one class for each open clade, to be filled once its children are made.

    The collector walks objects in the order of their birth. If children are older than their
    parents it shuffles them, and every later collection takes three times as long.
    """

    def __init__(self, kind: Any) -> None:
        self.new = partial(kind.__new__, kind)


def _forget_other_threads() -> None:
    """A forked child has none of the threads that would have resumed the collector."""
    _pause.lock = RLock()
    if _pause.users:
        gc.set_threshold(*_pause.thresholds)
    _pause.users = 0


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_other_threads)
