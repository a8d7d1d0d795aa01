"""What every layer uses: errors, input checks, number formats, results, roots and quadrature."""
