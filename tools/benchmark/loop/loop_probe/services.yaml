report:
