"""From typed text, tables and saved files to checked rows."""
