"""Damage sound files at random, and see that commands answer or refuse, but never crash."""
