"""From bytes to text, XML or rows."""
