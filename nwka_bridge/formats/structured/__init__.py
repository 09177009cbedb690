"""What the XML and JSON formats share."""

__all__: list[str] = []
