"""Checking a finished site's links. Sphinx sees those in Markdown, but none in raw HTML."""

from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit


class _Page(HTMLParser):
    def __init__(self, path: Path) -> None:
        super().__init__()
        self.anchors = {""}
        self.addresses: list[tuple[str, bool]] = []  # each with whether the page loads it
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        for key, value in attrs:
            if value and (key == "id" or (tag, key) == ("a", "name")):
                self.anchors.add(value)
            elif value and key in ("href", "src"):
                self.addresses.append((value, tag != "a"))


def broken_links(site: Path) -> list[str]:
    """Links that lead nowhere in the site, and anything that a page would fetch from a network."""
    site = site.resolve()
    pages = {
        path: _Page(path)
        for path in sorted(site.rglob("*.html"))
        if not path.is_relative_to(site / "_static")
    }
    faults = []
    for path, page in pages.items():
        for address, loaded in dict.fromkeys(page.addresses):
            url = urlsplit(address)
            target = (path.parent / unquote(url.path)).resolve() if url.path else path
            link = f"{path.relative_to(site).as_posix()}: {address[:200]}"
            if url.scheme or url.netloc:
                if loaded and url.scheme != "data":
                    faults.append(f"{link} needs a network.")
            elif not (target.is_relative_to(site) and target.is_file()):
                faults.append(f"{link} is not in the site.")
            elif target in pages and unquote(url.fragment) not in pages[target].anchors:
                faults.append(f"{link} is not a place on that page.")
    return faults
