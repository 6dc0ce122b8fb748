"""Times, numbers and names as people type and read them."""
