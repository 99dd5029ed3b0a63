"""The domain: shops, schedules and events. Nothing here reads the time of day, a database or a socket."""
