"""The process that solves runs, delivers webhooks and keeps house."""
