"""What a request says of work that has begun: the ERP's status of a step, and the standing of a whole shop."""
