"""What a server keeps in files beside the catalogue, since it must be written while a load holds the write lock."""
