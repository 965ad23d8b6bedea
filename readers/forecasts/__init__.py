"""Wave forecasts in GRIB files. The watch never loads this, or eccodes."""
