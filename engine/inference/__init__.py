"""What failure times say about the MTTF and the model. Plain Python, so that `status` loads nothing heavy."""
