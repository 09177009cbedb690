"""Files, compression, encodings and buffers: all that comes before a format's grammar."""

__all__: list[str] = []
