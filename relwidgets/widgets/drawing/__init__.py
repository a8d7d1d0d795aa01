"""Drawings of structures, as plain SVG."""
