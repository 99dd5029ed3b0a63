"""Events about whole orders."""
