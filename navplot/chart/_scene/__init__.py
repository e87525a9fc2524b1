"""What every layer draws on: the view, the page and its margins, the canvas and the labels."""
