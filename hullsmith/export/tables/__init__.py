"""Tables of results, and their spreadsheets."""
