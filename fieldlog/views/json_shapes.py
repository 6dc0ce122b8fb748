"""The JSON documents of this package that have a schema of their own."""

from fieldlog.views.edits_json import ChangeJson

SCHEMAS = {"changes": list[ChangeJson]}
