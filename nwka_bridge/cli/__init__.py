"""The `nwka` command: arguments and display only."""

__all__: list[str] = []
