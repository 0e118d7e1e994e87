"""The kinds of instance, their notes, solutions and answers, and the Expanding Encoding."""
