"""The shop's own rules with neither HTTP nor a database around them. `test_properties.py` holds it to the service."""
