"""Other editions of the book, all made from what `make book` has computed."""
