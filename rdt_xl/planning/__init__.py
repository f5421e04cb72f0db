"""Every decision between a requirement and a signed result."""
