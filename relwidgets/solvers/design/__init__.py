"""From a target to a design: the value that meets it by the checked β, and the partial factors."""
