"""Lists what both crates promise, and fails if a promise of the release is missing.

Usage: public_items.py [--print]

Each line is one fact that a user's code may rest on. An addition that breaks nobody makes new
lines. One that does, such as a variant in a closed enum, changes a line. `--print` gives the
listing, to pin at a release.
"""

import json
import os
import subprocess
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from signatures import Json, bounds, function, generics, path, tagged, type_name

ROOT = Path(__file__).resolve().parents[2]
PINNED = ROOT / "tests/data/release/public-items.txt"
CRATES = ["offcut", "offcut_core"]
# Stable code cannot name these.
UNSTABLE_TRAITS = {"Freeze", "UnsafeUnpin", "StructuralPartialEq"}


def document() -> list[Json]:
    """Runs rustdoc. Its JSON is unstable, and the pinned toolchain holds it still."""
    target = ROOT / "target/public-items"
    environment = os.environ | {
        "RUSTC_BOOTSTRAP": ",".join(CRATES),
        "RUSTDOCFLAGS": "-Zunstable-options --output-format json",
        "CARGO_TARGET_DIR": str(target),
    }
    command = "cargo doc --quiet --locked --no-deps --lib -p offcut -p offcut-core"
    subprocess.run(command.split(), cwd=ROOT, env=environment, check=True)
    return [json.loads((target / f"doc/{name}.json").read_text()) for name in CRATES]


class Crate:
    """Items are listed by their public paths, so moving one between files changes nothing."""

    def __init__(self, documentation: Json) -> None:
        self.index: Json = documentation["index"]
        self.root: Json = self.index[str(documentation["root"])]

    def items(self, numbers: Iterable[int | None]) -> list[Json]:
        """Those that are public."""
        return [
            self.index[str(number)] for number in numbers if str(number) in self.index
        ]

    def listing(self) -> set[str]:
        return set(self.facts(self.root["name"], self.root))

    def facts(self, name: str, item: Json) -> Iterator[str]:
        kind, inner = tagged(item["inner"])
        match kind:
            case "module":
                for member in self.items(inner["items"]):
                    own = member["name"] or member["inner"]["use"]["name"]
                    yield from self.facts(f"{name}::{own}", member)
            case "use":
                yield f"{name} is exported"
                for target in self.items([inner["id"]]):
                    yield from self.facts(name, target)
            case "struct" | "variant":
                yield from self.fields(name, item, inner)
            case "enum":
                yield f"{name}: enum{generics(inner['generics'])}"
                variants = self.items(inner["variants"])
                if "non_exhaustive" not in item["attrs"]:
                    yield f"{name} has only {', '.join(each['name'] for each in variants)}"
                yield from self.members(name, variants)
            case "trait":
                yield f"{name}: trait{generics(inner['generics'])}: {bounds(inner['bounds'])}"
                members = self.items(inner["items"])
                required = [each["name"] for each in members if is_required(each)]
                yield f"{name} requires only {', '.join(sorted(required))}"
                if inner["is_dyn_compatible"]:
                    yield f"{name} is dyn compatible"
                yield from self.members(name, members)
            case "function":
                yield f"{name}: {function(inner)}"
                if inner["header"]["is_const"]:
                    yield f"{name} is const"
            case "struct_field":
                yield f"{name}: {type_name(inner)}"
            case "constant" | "static" | "assoc_const" | "type_alias" | "assoc_type":
                yield f"{name}: {kind} {type_name(inner['type'])}"
            case _:
                raise NotImplementedError(f"{name} is a {kind}")
        if kind in ("struct", "enum"):
            for block in self.items(inner["impls"]):
                yield from self.implementation(name, block["inner"]["impl"])

    def members(self, name: str, members: list[Json]) -> Iterator[str]:
        for member in members:
            yield from self.facts(f"{name}::{member['name']}", member)

    def fields(self, name: str, item: Json, inner: Json) -> Iterator[str]:
        shape, content = tagged(inner["kind"])
        numbers: Any = content["fields"] if isinstance(content, dict) else content or []
        fields = self.items(numbers)
        is_open = (
            "non_exhaustive" in item["attrs"]
            or len(fields) < len(numbers)
            or (isinstance(content, dict) and content["has_stripped_fields"])
        )
        if "generics" in inner:
            yield f"{name}: struct{generics(inner['generics'])}"
        else:
            yield f"{name}: {shape} variant"
        if not is_open:
            names = ", ".join(sorted(field["name"] for field in fields))
            yield f"{name} has only {names or 'its name'}"
        yield from self.members(name, fields)

    def implementation(self, name: str, block: Json) -> Iterator[str]:
        trait = block["trait"]
        if trait is None:
            yield from self.members(name, self.items(block["items"]))
        elif not (
            block["blanket_impl"]
            or block["is_negative"]
            or path(trait) in UNSTABLE_TRAITS
        ):
            yield f"{name}: impl {path(trait)} for {type_name(block['for'])}"
            members = self.items(block["items"])
            yield from self.members(
                name, [each for each in members if "assoc_type" in each["inner"]]
            )


def is_required(member: Json) -> bool:
    """Whether a trait's member has no default."""
    kind, inner = tagged(member["inner"])
    return not inner[
        {"function": "has_body", "assoc_const": "value", "assoc_type": "type"}[kind]
    ]


def main() -> int:
    listing = set().union(*(Crate(each).listing() for each in document()))
    if sys.argv[1:] == ["--print"]:
        print("\n".join(sorted(listing)))
        return 0
    pinned = PINNED.read_text().splitlines()
    broken = [line for line in pinned if line not in listing]
    for line in broken:
        print(f"no longer true: {line}", file=sys.stderr)
    print(f"{len(pinned) - len(broken)} of the release's {len(pinned)} facts hold")
    return 1 if broken else 0


if __name__ == "__main__":
    sys.exit(main())
