"""Sequential tests of an exponential MTTF. R is operating time over the design MTTF; L counts failures."""
