"""Documents to print, sign and mail."""
