"""What the XML and JSON formats share. The reader of node tables uses it too."""

__all__: list[str] = []
