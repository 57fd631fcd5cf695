"""Checks the top-level folders, and every #include between them, against the table in docs/architecture.md."""

import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def may_use(manual: str) -> dict[str, set[str]]:
    """The rows of the table of folders, whose last column names the folders that each may use."""
    rows = re.findall(r"(?m)^\| `(\w+)/` \|.*\|([^|]*)\|$", manual)
    return {folder: {folder, *re.findall(r"`(\w+)`", uses)} for folder, uses in rows}


def faults(sources: dict[str, str], allowed: dict[str, set[str]]) -> list[str]:
    found = []
    for path, text in sources.items():
        folder = path.split("/")[0]
        if folder not in allowed:
            found.append(f"{path}: {folder}/ is not in the table of folders")
            continue
        for included in re.findall(r'(?m)^\s*#\s*include\s*["<]([\w.]+)/', text):
            used = "include" if included == "foreload" else included
            if used == ".." or (used in allowed and used not in allowed[folder] and folder != "tests"):
                found.append(f"{path}: {folder}/ may not include from {used}/")
    return found


def main() -> int:
    listed = subprocess.check_output(["git", "ls-files", "--cached", "--others", "--exclude-standard"],
                                     cwd=ROOT, text=True).splitlines()
    sources = {path: (ROOT / path).read_text() if path.endswith((".cpp", ".hpp")) else ""
               for path in listed if "/" in path and not path.startswith(".") and (ROOT / path).exists()}
    found = faults(sources, may_use((ROOT / "docs/architecture.md").read_text()))
    sys.stderr.writelines(f"{fault}; see docs/architecture.md\n" for fault in found)
    return int(bool(found))


if __name__ == "__main__":
    sys.exit(main())
