"""What turns calc_core into a site: pages' generated parts, browser code, styles and packing."""
