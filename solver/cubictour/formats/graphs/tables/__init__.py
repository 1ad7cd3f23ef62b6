"""Rows and columns, as text or in a workbook: edge lists, matrices and coordinates."""
