"""How each type of device is asked to meet a demand."""
