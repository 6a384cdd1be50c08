"""The register of members on disk: how it is opened, stored, rolled forward and read."""
