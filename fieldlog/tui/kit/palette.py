"""What "red", "yellow" and the other names in a style look like, chosen to read on either background."""

from rich.terminal_theme import TerminalTheme

Rgb = tuple[int, int, int]

# Black, red, green, yellow, blue, magenta, cyan and white.
_ON_DARK = (0x121212, 0xFF7070, 0x8FDC5A, 0xFFB454, 0x79A8FF, 0xE58FE5, 0x5FD7E8, 0xE0E0E0)
_ON_LIGHT = (0x1F1F1F, 0xB3201A, 0x17632F, 0x7D4700, 0x1D4F9C, 0x8A2A8A, 0x095E70, 0xE0E0E0)


def palettes(*, colour: bool) -> tuple[TerminalTheme, TerminalTheme]:
    """Returns the dark and the light palette. Without `colour`, all are the text's colour, as greys are too dim."""

    def palette(colours: tuple[int, ...], background: int, text: int) -> TerminalTheme:
        shown = colours if colour else (colours[0], *[text] * 6, colours[-1])
        return TerminalTheme(_rgb(background), _rgb(text), [_rgb(each) for each in shown])

    return palette(_ON_DARK, _ON_DARK[0], _ON_DARK[-1]), palette(_ON_LIGHT, _ON_LIGHT[-1], _ON_LIGHT[0])


def _rgb(colour: int) -> Rgb:
    return colour >> 16, colour >> 8 & 255, colour & 255
