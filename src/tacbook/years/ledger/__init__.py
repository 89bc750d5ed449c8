"""What is known of a section's past, and where it was found.

``sources`` lists the records and year files, and ``entries`` says what one of them gave. ``past``
chooses among them to make a ``ledger``. The other modules answer questions from a ledger.
"""
