"""Old logbooks, as their transcribers left them."""
