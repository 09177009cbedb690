"""Text to trees and back. No format imports a host."""

__all__: list[str] = []
