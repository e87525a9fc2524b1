"""The options that several use cases share, in groups, and what each group comes to."""
