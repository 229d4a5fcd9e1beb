"""Installs Lowtide into clean Home Assistants, as its users do."""
