"""What the service's operator looks after: keys, webhooks and metrics."""
