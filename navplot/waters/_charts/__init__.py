"""Sea charts, whatever file they came from: what they show, which of them wins where, and what a vessel can pass."""
