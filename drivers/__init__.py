"""Transports that move raw records, and codecs that read them. Private."""
