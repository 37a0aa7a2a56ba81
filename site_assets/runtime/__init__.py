"""Packs Pyodide, calc_core and the browser code into docs/assets/built, ahead of the site build."""
