"""The product's own file for a market day: a workbook, or a set of tables in a zip or a folder."""
