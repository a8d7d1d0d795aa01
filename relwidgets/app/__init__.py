"""The command, the servers and the JupyterLab extension."""
