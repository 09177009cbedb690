"""What ETE3 and ETE4 have in common."""
