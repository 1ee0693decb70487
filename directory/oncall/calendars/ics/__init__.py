"""Reading iCalendar files as calendar programs really write them."""
