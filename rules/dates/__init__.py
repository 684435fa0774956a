"""Business Days, Pacific time and the market's timetable."""
