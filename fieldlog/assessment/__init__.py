"""Records and a time give one immutable result. Every view renders it and computes nothing."""
