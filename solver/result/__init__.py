"""From the archive to the plans that the caller gets."""
