"""The exception that needs two bases, which the extension cannot define itself."""

from ._native import BadInput


class FileError(BadInput, OSError):
    """The operating system has refused to read or write a file, as it does on a full disk."""
