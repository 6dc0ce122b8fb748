"""Writes the manual's table of warnings from `fieldlog/notices.py`.

python .ci/warning_table.py update   write the table
python .ci/warning_table.py check    say whether it has drifted
"""

import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs" / "reference" / "commands.md"
HEADER = "| code | who must act | meaning |\n|---|---|---|\n"
sys.path.insert(0, str(ROOT))


def main(action: str = "check") -> int:
    from fieldlog.notices import Code

    table = HEADER + "".join(f"| `{code}` | {code.who} | {code.finding} |\n" for code in Code)
    page = PAGE.read_text(encoding="utf-8")
    if action == "update":
        page = re.sub(re.escape(HEADER) + r"(\|.*\n)*", lambda _old: table, page)
        PAGE.write_bytes(page.encode())
    is_current = f"{table}\n" in page
    print("The table of warnings is current." if is_current else f"{PAGE.name} does not match notices.py")
    return 0 if is_current else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
