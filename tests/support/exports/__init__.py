"""Lists of orders as ERPs export them."""
