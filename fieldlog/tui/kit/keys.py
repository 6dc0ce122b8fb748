"""Declaring keys. A letter or a digit is never one: it is text."""

from collections.abc import Iterable
from typing import Any

from textual.binding import ActiveBinding, Binding
from textual.screen import Screen

from fieldlog.i18n import N_, _

KEY_STYLE = "bold cyan"
# Some terminals report a chord by the letter that its key has in the Russian or Ukrainian layout.
_CYRILLIC = dict(zip("qwertyuiopasdfghjklzxcvbnm", "йцукенгшщзфывапролдячсмить", strict=True)) | {"s": "ыі"}
_NAMES = {
    "escape": "Esc",
    "delete": "Del",
    "insert": "Ins",
    "space": N_("Space"),
    "pageup": "PgUp",
    "pagedown": "PgDn",
    "down": "↓",
    "right": "←→",
    "ctrl+up": "Ctrl+↑",
    "ctrl+down": "Ctrl+↓",
}


def key(keys: str, action: str, label: str = "", *, priority: bool = False, shown: bool = True) -> Binding:
    """Returns a binding that works in any layout. A labelled one is in the help, and if `shown`, on the screen."""
    names = keys.split(",")
    aliases = [
        f"ctrl+{twin}" for name in names if name[:5] == "ctrl+" for twin in _CYRILLIC.get(name[5:], "")
    ]
    return Binding(
        ",".join(names + aliases),
        action,
        label,
        show=shown and bool(label),
        key_display=key_name(names[0]),
        priority=priority,
    )


def key_name(name: str) -> str:
    """Returns the key as it is written for people, such as `Ctrl+Z` for `ctrl+z`."""
    return _NAMES.get(name, name.title())


def is_command_key(name: str) -> bool:
    """Whether a key, as `key_name` gives it, runs a command. The others move about, choose or close."""
    return _function_number(name) > 0 or name.startswith("Ctrl+") or name in ("Del", "Ins")


def labelled_keys(bindings: Iterable[ActiveBinding]) -> list[ActiveBinding]:
    """Returns one key for each label: function keys first and in order, then Enter and the rest, and Esc last."""
    by_label: dict[str, ActiveBinding] = {}
    for active in bindings:
        binding = active.binding
        # Where Enter and F12 both save, only Enter is named.
        is_first_choice = binding.description not in by_label or binding.key_display == "Enter"
        if binding.description and active.enabled and binding.key_display and is_first_choice:
            by_label[binding.description] = active

    def rank(active: ActiveBinding) -> int:
        name = active.binding.key_display or ""
        return _function_number(name) or {"Enter": 20, "Esc": 99}.get(name, 50)

    return sorted(by_label.values(), key=rank)


def key_list(screen: Screen[Any]) -> str:
    """Returns the screen's labelled keys as a sentence for its help."""
    keys = (active.binding for active in labelled_keys(screen.active_bindings.values()))
    return _("Keys here: {keys}.").format(
        keys="; ".join(f"{_(each.key_display or '')} {_(each.description)}" for each in keys)
    )


def _function_number(name: str) -> int:
    return int(name[1:]) if name[:1] == "F" and name[1:].isdigit() else 0
