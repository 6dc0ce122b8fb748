"""What a verdict rests on. A reading is another assessment of the same log; if it ends worse, that is a reservation.

`readings` holds every reading, and `standing` weighs them and finds the commission's agreements.
"""
