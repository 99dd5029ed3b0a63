"""Weeks on a floor where work overruns, machines break and orders keep coming."""
