"""What stands in for a Jupyter kernel in the browser. A site has this folder as the package `rwkernel`."""
