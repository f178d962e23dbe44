"""What the system tests share: a staged installation, a private cupsd, rasters and paper."""
