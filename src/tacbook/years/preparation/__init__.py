"""The scripts that prepare a year's data.

``steps`` reads what the year file says of them, and ``runs`` what was noted when each last ran.
``step_files`` compares the two with the files, and ``state`` is what a year file holds of all that.
Only ``running`` runs a script, and only ``keeping`` writes to NAME.prepared/.
"""
