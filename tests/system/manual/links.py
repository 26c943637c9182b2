"""links.py FOLDER: fails if a link in the manual below FOLDER leads to no file, or to no heading in it."""
import re
import sys
from pathlib import Path


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text(), flags=re.M | re.S)


def anchors(page):
    """As GitHub spells them."""
    headings = re.findall(r"^#+ (.*)", prose(page), flags=re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def leads_somewhere(page, link):
    path, _, anchor = link.partition("#")
    target = page.parent / path if path else page
    return target.exists() and (not anchor or anchor in anchors(target))


def broken_links(folder):
    pages = [folder / "README.md", *folder.glob("docs/*.md"), *folder.glob("results/*.md")]
    return [f"{page}: {link}" for page in pages for link in re.findall(r"\]\(([^)\s]+)\)", prose(page))
            if "://" not in link and not leads_somewhere(page, link)]


if __name__ == "__main__":
    sys.exit("\n".join(broken_links(Path(sys.argv[1]))) or None)
