"""The design report: the calculation, the test programme, and a draft of the specification."""
