"""Events about single operations."""
