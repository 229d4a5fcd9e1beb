forward:
