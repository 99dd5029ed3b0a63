"""What a client posts, its checks, and the way back to that form."""
