"""What a study may do in a year for which the procedure gives no answer."""

REFUSE, CLOSED, REPEAT = "refuse", "close", "repeat"
