"""Jubran (2013): term omission on sixteen hard disks."""
