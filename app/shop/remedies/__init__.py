"""What would save a late order, and at what price."""
