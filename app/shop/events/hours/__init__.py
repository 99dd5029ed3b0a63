"""Events about when work can be done."""
