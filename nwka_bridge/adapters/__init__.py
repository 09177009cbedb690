"""Our trees as the objects of other libraries, the hosts, and those objects as our trees again.

`host.py` says what a host must supply, `outward.py` builds, and `inward.py` reads a tree back. Each
host's folder holds only what is its own. docs/architecture.md has a glossary.
"""

__all__: list[str] = []
