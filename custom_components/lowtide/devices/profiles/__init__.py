"""What is known of other integrations, as data."""
