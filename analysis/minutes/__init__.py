"""One row of heart measures for each minute."""
