"""A car: charged to a target by its departure."""
