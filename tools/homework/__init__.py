"""Individual homework: a data set and a task sheet for each student, and a key."""
