//! The schemas of single values, lists and objects.

use serde_json::{Value, json};

use crate::model::Named;

/// Each field is its name, its schema and what it means. The first `required` must be present.
pub(super) fn object<const N: usize>(required: usize, fields: [(&str, Value, &str); N]) -> Value {
    let names: Vec<_> = fields[..required].iter().map(|field| field.0).collect();
    let describe = |(name, mut schema, meaning): (&str, Value, &str)| {
        schema["description"] = meaning.into();
        (name.to_owned(), schema)
    };
    let properties: serde_json::Map<_, _> = fields.into_iter().map(describe).collect();
    json!({"type": "object", "properties": properties, "required": names, "additionalProperties": false})
}

/// The object with a `length` for a bar, which stands in place of the `required` sizes.
pub(super) fn or_bar(mut object: Value, length: Value, meaning: &str) -> Value {
    object["properties"]["length"] = length;
    object["properties"]["length"]["description"] = meaning.into();
    let sizes = std::mem::replace(&mut object["required"], json!([]));
    object["oneOf"] = json!([{"required": sizes}, {"required": ["length"]}]);
    object
}

pub(super) fn list(items: Value) -> Value {
    json!({"type": "array", "items": items})
}

pub(super) fn filled_list(items: Value, most: usize) -> Value {
    json!({"type": "array", "items": items, "minItems": 1, "maxItems": most})
}

pub(super) fn choice<T: Named>() -> Value {
    json!({"enum": T::NAMES.iter().map(|entry| entry.1).collect::<Vec<_>>()})
}

pub(super) fn text() -> Value {
    json!({"type": "string"})
}

pub(super) fn flag() -> Value {
    json!({"type": "boolean"})
}

pub(super) fn whole(least: u32, most: impl Into<u64>) -> Value {
    json!({"type": "integer", "minimum": least, "maximum": most.into()})
}

pub(super) fn region(offset: fn() -> Value, side: fn() -> Value) -> Value {
    object(
        4,
        [
            ("x", offset(), "The left edge"),
            ("y", offset(), "The bottom edge"),
            ("width", side(), "The size along x"),
            ("height", side(), "The size along y"),
        ],
    )
}
