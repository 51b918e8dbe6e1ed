"""What is joined to what, and along which line."""
