"""From an uploaded file to a request."""
