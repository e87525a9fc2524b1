"""Put small faults into a copy of the source, one at a time, and list those that the tests do not notice."""
