"""Tables of rhumb-line questions."""
