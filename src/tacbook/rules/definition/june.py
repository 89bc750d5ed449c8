"""The mid-year revision that a procedure file may use without declaring it, and its keys."""

from tacbook.rules.definition.calendar import Stage

BEFORE = Stage("january", "the first meeting", "January", "in January")
REVISION = Stage("june", "the mid-year revision", "June", "in June")
# On a limit, for replaced: {june: ...}; and in a study, for stage_months: {june: ...}.
REPLACED_KEY, MONTH_KEY = "in_june", "june_month"
