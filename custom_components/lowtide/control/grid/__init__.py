"""What the connection allows: the fuse, peak charges, shared sources and export."""
