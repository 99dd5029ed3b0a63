"""Works out the current schedule from the bookings and the facts, whatever the order in which those arrived."""
