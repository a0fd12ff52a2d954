"""Many loops at once: a sheet of plants and limits in, a sheet of block settings out."""
