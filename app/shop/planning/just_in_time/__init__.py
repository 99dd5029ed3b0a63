"""The timing `just_in_time`: the search's schedules, with their work put off as far as costs nothing."""
