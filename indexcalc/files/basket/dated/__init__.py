"""Tables that say something about each symbol by date: dated constituents, data, and counts beside prices."""
