"""The adapter for ETE3."""
