"""Puts the README and the contributors' page into the site, with their links adjusted."""

import re
from pathlib import Path

from mkdocs.structure.files import File

ROOT = Path(__file__).parent.parent
PAGES = {"README.md": "index.md", "CONTRIBUTING.md": "contributing.md", "LICENSE": "licence.md"}


def on_files(files, config):
    for source, page in PAGES.items():
        text = (ROOT / source).read_text(encoding="utf-8").replace("](docs/", "](")
        text = re.sub(
            r"\]\((\w+(?:\.md)?)\)", lambda link: f"]({PAGES.get(link[1], link[1])})", text
        )
        files.append(File.generated(config, page, content=text))
    return files
