"""From the steps in a request to a job's operations: their times, their order and their links."""
