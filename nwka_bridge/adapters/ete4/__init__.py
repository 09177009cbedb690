"""The adapter for ETE4."""

# Pickles of release 0.1 look for these here.
from ..released import RecordKey as RecordKey
from ..released import _Hidden as _Hidden
