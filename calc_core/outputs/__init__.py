"""A result as HTML, text, JSON, CSV or a workbook. Renderers display; they never calculate."""
