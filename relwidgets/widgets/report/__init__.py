"""The report: a problem and its checked result as one HTML file, made from the views of the page."""
