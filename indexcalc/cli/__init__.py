"""Options, calls to the API and exit codes."""
