"""The tables of stock, purchases and bills of material.

headings.toml  The headings that stand for each column.
tables.py      Finds them among a file's sheets.
stock.py       One entry for each material.
purchases.py   One for each line that is on order.
bills.py       What each step uses.
bodies.py      Puts them into a request.
"""
