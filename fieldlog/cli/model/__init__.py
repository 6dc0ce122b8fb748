"""`fieldlog model`."""
