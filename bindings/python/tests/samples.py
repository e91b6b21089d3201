"""The Python programs of the manual."""

import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]


def samples(*pages: Path) -> list[tuple[str, str]]:
    """Each program with what it prints, which is the text block that follows it."""
    pattern = re.compile(r"^```python\n(.*?)^```\n(?:\s*```text\n(.*?)^```$)?", re.MULTILINE | re.DOTALL)
    return [sample for page in pages for sample in pattern.findall(page.read_text())]
