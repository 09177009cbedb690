"""Looking at a tree: as text, as a picture, and in a notebook."""
