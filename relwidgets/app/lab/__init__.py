"""The JupyterLab side: starting it, and the routes of the plugin."""
