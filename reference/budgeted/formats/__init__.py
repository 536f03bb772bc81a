"""Readers and writers."""

from budgeted.formats.json_files import load_json, parse_json, write

__all__ = ["load_json", "parse_json", "write"]
