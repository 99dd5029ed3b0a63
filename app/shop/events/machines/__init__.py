"""Events about machines."""
