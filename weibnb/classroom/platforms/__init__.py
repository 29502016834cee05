"""Class lists and gradebooks, as course platforms export and import them."""
