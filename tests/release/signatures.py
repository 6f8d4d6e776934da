"""Writes the types in rustdoc's JSON as text, without their modules or the names of arguments."""

from typing import Any

Json = dict[str, Any]


def tagged(value: Json | str) -> tuple[str, Any]:
    """The variant and the content of a Rust enum."""
    return (value, None) if isinstance(value, str) else next(iter(value.items()))


def type_name(value: Json | None) -> str:
    kind, inner = tagged(value or {"tuple": []})
    match kind:
        case "primitive" | "generic":
            return str(inner)
        case "resolved_path":
            return path(inner)
        case "tuple":
            return f"({', '.join(map(type_name, inner))})"
        case "slice":
            return f"[{type_name(inner)}]"
        case "array":
            return f"[{type_name(inner['type'])}; {inner['len']}]"
        case "borrowed_ref":
            lifetime = f"{inner['lifetime']} " if inner["lifetime"] else ""
            return (
                f"&{lifetime}{'mut ' * inner['is_mutable']}{type_name(inner['type'])}"
            )
        case "impl_trait":
            return f"impl {bounds(inner)}"
        case "dyn_trait":
            return "dyn " + " + ".join(path(each["trait"]) for each in inner["traits"])
        case "qualified_path":
            return f"{type_name(inner['self_type'])}::{inner['name']}"
        case "function_pointer":
            return f"fn{signature(inner['sig'])}"
    raise NotImplementedError(f"a type that is a {kind}")


def path(value: Json) -> str:
    name: str = value["path"].split("::")[-1]
    kind, inner = tagged(value["args"] or "none")
    if kind == "parenthesized":
        return f"{name}({', '.join(map(type_name, inner['inputs']))}) -> {type_name(inner['output'])}"
    if kind == "angle_bracketed":
        arguments = [argument(each) for each in inner["args"]]
        for each in inner["constraints"]:
            arguments.append(
                f"{each['name']} = {argument(each['binding']['equality'])}"
            )
        return name + angled(arguments)
    return name


def argument(value: Json) -> str:
    kind, inner = tagged(value)
    return (
        type_name(inner)
        if kind == "type"
        else str(inner["expr"] if kind == "const" else inner)
    )


def angled(words: list[str]) -> str:
    return f"<{', '.join(words)}>" if words else ""


def bounds(values: list[Json]) -> str:
    def bound(kind: str, inner: Any) -> str:
        return path(inner["trait"]) if kind == "trait_bound" else f"{kind} {inner}"

    return " + ".join(sorted(bound(*tagged(each)) for each in values))


def generics(value: Json) -> str:
    words = []
    for parameter in value["params"]:
        kind, inner = tagged(parameter["kind"])
        if kind != "type":
            words.append(parameter["name"])
        elif not inner["is_synthetic"]:
            words.append(f"{parameter['name']}: {bounds(inner['bounds'])}")
    for predicate in value["where_predicates"]:
        inner = predicate["bound_predicate"]
        words.append(f"{type_name(inner['type'])}: {bounds(inner['bounds'])}")
    return angled(words)


def signature(value: Json) -> str:
    inputs = ", ".join(type_name(each) for _, each in value["inputs"])
    return f"({inputs}) -> {type_name(value['output'])}"


def function(value: Json) -> str:
    qualifiers = "".join(
        f"{word} " for word in ("unsafe", "async") if value["header"][f"is_{word}"]
    )
    return f"{qualifiers}fn{generics(value['generics'])}{signature(value['sig'])}"
