"""The domain: shops, schedules and events. Nothing here reads a clock, a database or a socket."""
