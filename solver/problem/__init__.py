"""What a caller describes, and the tables that kernels read."""
