"""A shop's states, stored as what each change changed, with a whole one now and then."""
