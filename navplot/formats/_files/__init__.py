"""Reading and writing a file of routes, in whichever format it is."""
