# The search for doctests would import these: one is a script, and both need tools/.
collect_ignore = ["record.py", "homework.py"]
