"""Two graphs side by side: which of their entities are the same, and which stories they share."""
