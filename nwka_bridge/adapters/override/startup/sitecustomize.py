"""Python runs this at start-up, once `nwka run` has put its folder on PYTHONPATH.

Any Python among the program's children does so, even 2.7, so the syntax here must suit them all.
"""

import os
import sys

if sys.version_info >= (3, 10):  # noqa: UP036
    __import__("_nwka_watcher").override_on_import()

# This file hides the next of its name, which must still run. It also leaves the path for good, so
# that one which goes on to the next in its turn cannot come back here.
_folder = os.path.dirname(os.path.abspath(__file__))
_paths = [os.path.abspath(entry) for entry in sys.path]
_earlier = sys.path[: _paths.index(_folder)] if _folder in _paths else []
sys.path[:] = [e for e in sys.path[len(_earlier) :] if os.path.abspath(e) != _folder]
_this = sys.modules.pop("sitecustomize", None)
try:
    __import__("sitecustomize")
except ImportError as error:
    if "sitecustomize" not in str(error):
        raise
finally:
    sys.path[:0] = _earlier
    if _this is not None:
        sys.modules.setdefault("sitecustomize", _this)
