"""The adapter for scikit-bio."""
