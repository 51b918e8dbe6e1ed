"""Each subject's results, for the terminal, JSON, spreadsheets and the report."""
