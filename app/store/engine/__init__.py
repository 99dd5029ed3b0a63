"""The database itself: connections, locks, upgrades and backups."""
