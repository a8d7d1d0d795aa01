"""The workbench: an explorer whose problem is typed, uploaded or fitted on the page."""
