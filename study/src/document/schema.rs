//! JSON Schemas for editors, from the same shapes that the reader checks against.

use super::series::{RANGE_KEYS, RESOLUTION};
use super::{Key, Node, Quantity, Shape, Value};
use serde_json::{Map, Value as Json, json};

/// The schema of a whole file. It describes the usual spelling of keys and choices.
pub fn json_schema(title: &str, shape: &Shape) -> String {
    let mut schema =
        json!({ "$schema": "http://json-schema.org/draft-07/schema#", "title": title });
    extend(&mut schema, describe(shape));
    if schema.to_string().contains("$ref") {
        schema["definitions"] = json!({ "range": range() });
    }
    format!("{schema:#}\n")
}

fn extend(schema: &mut Json, more: Json) {
    if let (Json::Object(schema), Json::Object(more)) = (schema, more) {
        schema.extend(more);
    }
}

fn describe(shape: &Shape) -> Json {
    match shape {
        Shape::Flag => json!({ "type": "boolean" }),
        Shape::Number(quantity) => number(quantity),
        Shape::Seed => json!({ "type": "integer", "minimum": 0 }),
        Shape::Text => json!({ "type": "string", "minLength": 1 }),
        Shape::Choice(options) => json!({ "enum": options }),
        Shape::Tuple(labels, quantity) => {
            json!({ "type": "array", "items": number(quantity), "minItems": labels.len(), "maxItems": labels.len() })
        }
        Shape::List(item, most) => {
            let list = json!({ "type": "array", "items": describe(item), "maxItems": most });
            match **item {
                Shape::Table(_) => list,
                _ => json!({ "anyOf": [describe(item), list] }),
            }
        }
        Shape::Series(quantity) => series(quantity),
        Shape::Table(keys) => table(keys, false),
        Shape::OpenTable(keys) => table(keys, true),
        Shape::Map(item, most) => {
            json!({ "type": "object", "additionalProperties": describe(item), "maxProperties": most })
        }
        Shape::Either(both) => json!({ "anyOf": [describe(&both[0]), describe(&both[1])] }),
    }
}

fn number(quantity: &Quantity) -> Json {
    let dimension = quantity.dimension;
    let least = if quantity.above_least {
        "exclusiveMinimum"
    } else {
        "minimum"
    };
    let bounded =
        |kind: Json| json!({ "type": kind, least: quantity.least, "maximum": quantity.most });
    if quantity.whole {
        bounded(json!("integer"))
    } else if dimension.usual_units().is_empty() {
        bounded(json!("number"))
    } else if dimension.must_name.is_empty() {
        bounded(json!(["number", "string"]))
    } else {
        json!({ "anyOf": [{ "type": "string", "pattern": "[0-9.] *[^0-9., ]" }, { "const": 0 }] })
    }
}

fn series(quantity: &Quantity) -> Json {
    let range = json!({ "$ref": "#/definitions/range" });
    json!({ "anyOf": [
        number(quantity),
        range,
        { "type": "array", "items": { "anyOf": [number(quantity), range] }, "minItems": 1 },
    ] })
}

fn range() -> Json {
    let [from, to, step, count] = RANGE_KEYS;
    let value = |about| json!({ "description": about, "type": ["number", "string"] });
    json!({
        "type": "object",
        "properties": {
            from: value("The first value"),
            to: value("The last value"),
            step: value("From one value to the next"),
            count: { "description": "How many values, in place of step", "type": "integer", "minimum": 2 },
            RESOLUTION: value("In place of step, for hs or height: search for the limit to this resolution"),
        },
        "required": [from, to],
        "oneOf": [{ "required": [step] }, { "required": [count] }, { "required": [RESOLUTION] }],
        "additionalProperties": false,
    })
}

fn table(keys: &[Key], open: bool) -> Json {
    let properties: Map<String, Json> = keys
        .iter()
        .map(|key| (key.name.to_owned(), property(key)))
        .collect();
    let mut table =
        json!({ "type": "object", "properties": properties, "additionalProperties": open });
    let required: Vec<_> = keys
        .iter()
        .filter(|key| key.required)
        .map(|key| key.name)
        .collect();
    if !required.is_empty() {
        table["required"] = json!(required);
    }
    table
}

fn property(key: &Key) -> Json {
    let description = match &key.shape {
        Shape::Number(quantity) | Shape::Tuple(_, quantity) | Shape::Series(quantity) => {
            match (quantity.dimension.unit, quantity.dimension.must_name) {
                ("", _) => key.about.to_owned(),
                (unit, []) => format!("{} ({unit}, unless it names a unit)", key.about),
                (_, units) => format!(
                    "{} (with a unit, such as {})",
                    key.about,
                    units.join(" or ")
                ),
            }
        }
        _ => key.about.to_owned(),
    };
    let mut property = json!({ "description": description });
    if let Some(default) = key.default.as_ref().and_then(plain) {
        property["default"] = default;
    }
    extend(&mut property, describe(&key.shape));
    property
}

fn plain(value: &Value) -> Option<Json> {
    Some(match value {
        Value::Flag(flag) => json!(flag),
        Value::Integer(number) => json!(*number as i64),
        Value::Float(number) => json!(number),
        Value::Text(text) => json!(text),
        Value::List(items) => items
            .iter()
            .filter_map(|item: &Node| plain(&item.value))
            .collect(),
        _ => return None,
    })
}
