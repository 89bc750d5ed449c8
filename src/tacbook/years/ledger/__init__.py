"""What is known of a section's past, and where it was found.

The words that these modules share:

- A *course* is a limit with its revisions, such as an initial TAC and the final one.
- A figure *stood* if it was the one in force, whether the rule or the working group set it.
- In a *held* year the rule does not run, and the limits that stood are kept.
- A *series* is the year files, and their records, that have one name apart from the year.
- An *entry* is what one section gave in one year.
- A *ledger* is the entries that bear on one section of this year.

To make a ledger, ``past_years`` lists the records and year files, and ``entries`` says what each
gave. ``search`` finds which of them are a section's own, and ``past`` puts those in a ``ledger``.
``older_records`` makes one from what earlier versions of tacbook stored.

The other modules each answer a question. ``comparisons`` says what a limit is set against,
``disagreements`` where two accounts differ, ``revised_cells`` which linked values have changed
since they were used, ``in_force`` which choices carry on, and ``set_limits`` which limits a replay
should start from.
"""
