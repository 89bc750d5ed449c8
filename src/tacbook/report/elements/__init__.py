"""What any part of a report is made of: text, tables, equations and pictures."""
