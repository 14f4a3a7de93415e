"""MkDocs hooks that turn the pages, as they read in the repository, into the site."""

import html
import logging
import re
import runpy
from pathlib import Path
from typing import Any

from latex2mathml.converter import convert
from mkdocs.structure.files import File

DOCS = Path(__file__).resolve().parents[1]
LOG = logging.getLogger("mkdocs.hooks.longterm")


def on_config(config: Any) -> None:
    """The navigation is the index page's: a section for each heading, and a page for each link under it."""
    config.nav = ["README.md"]
    for section in (DOCS / "README.md").read_text(encoding="utf-8").split("\n## ")[1:]:
        links = re.findall(r"\[([^\]]+)\]\((\S+\.md)\)", section)
        config.nav.append({section.splitlines()[0]: [{" ".join(title.split()): path} for title, path in links]})


def on_files(files: Any, config: Any) -> None:
    """The generated pages are made anew, whatever was committed."""
    for name, text in runpy.run_path(str(DOCS / "tools/reference.py"))["pages"]().items():
        path = f"reference/generated/{name}"
        files.remove(files.get_file_from_path(path))
        files.append(File.generated(config, path, content=text))


def mathml(tex: str, display: str) -> str:
    """Browsers set MathML by themselves, so the site needs no script and no font from another host."""
    converted = convert(tex, display=display)
    if "\\" in converted:
        LOG.warning("This equation has a command that MathML lacks: %s", tex)
    converted = re.sub(r"<m[io]>([a-z]{2,})</m[io]>", r'<mi class="function">\1</mi>', converted)  # spaced by CSS
    return re.sub(r' xmlns="[^"]*"', "", converted)


def on_page_markdown(markdown: str, page: Any, **_: Any) -> str:
    def equation(found: re.Match[str]) -> str:
        return f'<div class="equation">{mathml(found[1], "block")}</div>'

    def within_site(link: re.Match[str]) -> str:
        """A link to the rest of the repository keeps only its text."""
        target = (DOCS / page.file.src_uri).parent / link[2]
        return link[0] if target.resolve().is_relative_to(DOCS) else link[1]

    markdown = re.sub(r"(?ms)^```math\n(.*?)\n```", equation, markdown)
    markdown = re.sub(r"(?ms)^<!-- (::: \S+) -->\n```text\n.*?\n```", r"\1", markdown)
    return re.sub(r"\[([^\]]+)\]\((\.\./[^)]+)\)", within_site, markdown)


def on_page_content(content: str, **_: Any) -> str:
    """Inline equations, which are written as GitHub takes them: $`x`$."""
    content = content.replace("<p>::</p>", "")  # numpydoc's mark of a literal block
    return re.sub(r"\$<code>(.*?)</code>\$", lambda found: mathml(html.unescape(found[1]), "inline"), content)
