"""What automations and the card ask of a home."""
