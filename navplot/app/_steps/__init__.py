"""Steps that several use cases share. A use case never imports another."""
