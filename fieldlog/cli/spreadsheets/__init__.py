"""`fieldlog import` and `fieldlog export`."""
