"""The 2D view: drawing, hit testing, tools and overlays."""
