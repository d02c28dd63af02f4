"""Prints NOTICES.txt: the licences of the crates that the program links, and of the files that they embed."""

import json
import re
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

# Fixed, so that every machine prints the same text.
TARGETS = ["x86_64-unknown-linux-gnu", "aarch64-unknown-linux-gnu", "aarch64-apple-darwin"]
# Only a build script uses this crate, but its archive of Swagger UI ends up in the program.
SWAGGER_UI = "utoipa-swagger-ui-vendored"
LICENCE_FILE = re.compile(r"(licen[cs]e|copying|copyright|notice)(?!.*\.(rs|py|sh|toml|spdx)$)", re.IGNORECASE)
HEADING = """\
poroshift includes the work of others, under the licences below. Each text follows the list of what it covers.
Where a crate offers a choice that includes the MIT licence, it is used under that one.
It also includes Rust's standard library (MIT OR Apache-2.0) and SQLite (public domain).
The definitions of coordinate systems that proj-core embeds derive from the EPSG Geodetic Parameter Dataset, which IOGP
owns. Its terms of use are at https://epsg.org/terms-of-use.html.
"""


def cargo(command: str, target_flag: str, *arguments: str) -> str:
    targets = [f"{target_flag}={target}" for target in TARGETS]
    return subprocess.check_output(["cargo", command, "--locked", *targets, *arguments], encoding="utf-8")


def crate_notices(package: dict[str, Any]) -> Iterator[tuple[str, bytes]]:
    """Files below the crate's root count too: they cover what it embeds, such as a font."""
    root, terms = Path(package["manifest_path"]).parent, package["license"] or "see the text"
    title = f"{package['name']} {package['version']}"
    files = sorted(path for path in root.rglob("*") if path.is_file() and LICENCE_FILE.match(path.name))
    if "AND" not in terms and (root / "LICENSE-MIT") in files:
        files = [path for path in files if path != root / "LICENSE-APACHE"]
    for path in files:
        yield f"{title} ({terms if path.parent == root else path.relative_to(root).as_posix()})", path.read_bytes()
    if not files:
        authors = ", ".join(author.split(" <")[0] for author in package["authors"]) or "its contributors"
        yield f"{title} ({terms}), by {authors}", b"These crates ship no licence file. The standard texts apply."


def swagger_ui_notices(package: dict[str, Any]) -> Iterator[tuple[str, bytes]]:
    [path] = Path(package["manifest_path"]).parent.glob("res/*.zip")
    with zipfile.ZipFile(path) as archive:
        files = [name for name in archive.namelist() if re.fullmatch(r"[^/]+/(LICENSE|NOTICE|dist/.*LICENSE.*)", name)]
        if not files:
            sys.exit(f"{path.name} holds no licence of Swagger UI")
        for name in sorted(files):
            yield f"Swagger UI ({name})", archive.read(name)


def main() -> None:
    tree = cargo("tree", "--target", "--edges=normal,no-proc-macro", "--prefix=none")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    packages = json.loads(cargo("metadata", "--filter-platform", "--format-version=1"))["packages"]
    packages.sort(key=lambda package: (package["name"], package["version"]))
    [swagger_ui] = [package for package in packages if package["name"] == SWAGGER_UI]
    notices = list(swagger_ui_notices(swagger_ui))
    for package in packages:
        if package["source"] and (package["name"], f"v{package['version']}") in linked:
            notices += crate_notices(package)

    # Texts that differ only in their spacing are printed once.
    groups: dict[str, tuple[str, list[str]]] = {}
    for title, content in notices:
        text = "\n".join(line.rstrip() for line in content.decode(errors="replace").splitlines()).strip("\n")
        groups.setdefault(" ".join(text.split()), (text, []))[1].append(title)
    sections = ["\n".join([*titles, "", text, ""]) for text, titles in groups.values()]
    sys.stdout.buffer.write(f"\n{'-' * 80}\n\n".join([HEADING, *sections]).encode())


if __name__ == "__main__":
    main()
