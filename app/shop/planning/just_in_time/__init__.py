"""The timing `just_in_time`: new work is planned backward, and then all work is put off as far as costs nothing."""
