"""A pass over a workbook before calamine reads its values.

calamine gives an error as a blank, and no number formats. It also builds each sheet whole, with a copy of the text in
each cell, so a small file can make it ask for all memory and end the process. A survey finds all three.
"""
