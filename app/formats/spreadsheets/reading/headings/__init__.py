"""What an ERP means by a heading.

words.py     Splits a heading into words, and knows what each stands for.
measures.py  The unit of a time, and whether it is for a piece.
patterns.py  Which words make which column.
guessing.py  Gives columns to headings, with a look at their cells.
"""
