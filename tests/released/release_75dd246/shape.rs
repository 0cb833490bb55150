//! The shape of a JSON answer: its fields and their types, without their values.
//!
//! A shape is a type's name, an object of shapes, or a list of the shapes that an element may have.
//! `null` and an empty list stand where the release's answer showed no type, so anything fits there.

use serde_json::{Value, json};

/// Where `answer` lacks a field of `shape`, or has another type. It may have more fields.
pub fn misfits(answer: &Value, shape: &Value, path: &str) -> Vec<String> {
    match (shape, answer) {
        (Value::Null, _) => Vec::new(),
        (Value::String(types), _) if types.split(" or ").any(|name| name == type_of(answer)) => {
            Vec::new()
        }
        (Value::Object(shapes), Value::Object(fields)) => {
            let of_field = |(name, shape): (&String, &Value)| match fields.get(name) {
                Some(field) => misfits(field, shape, &format!("{path}.{name}")),
                None => vec![format!("{path}.{name} is missing")],
            };
            shapes.iter().flat_map(of_field).collect()
        }
        (Value::Array(shapes), Value::Array(elements)) => {
            let of_element = |element: &Value| {
                let each = shapes.iter().map(|shape| misfits(element, shape, &format!("{path}[]")));
                each.min_by_key(Vec::len).unwrap_or_default()
            };
            elements.iter().flat_map(of_element).collect()
        }
        _ => vec![format!("{path} is {}, and was {shape}", type_of(answer))],
    }
}

fn type_of(value: &Value) -> &'static str {
    match value {
        Value::Null => "null",
        Value::Bool(_) => "boolean",
        Value::Number(_) => "number",
        Value::String(_) => "string",
        Value::Array(_) => "array",
        Value::Object(_) => "object",
    }
}

#[test]
fn a_lost_field_or_a_changed_type_is_a_misfit_and_a_new_field_is_not() {
    let shape = json!({"a": "number", "b": [{"c": "string"}], "d": null});
    assert!(misfits(&json!({"a": 1, "b": [{"c": "", "new": 1}], "d": 2}), &shape, "").is_empty());
    assert_eq!(
        misfits(&json!({"a": null, "b": [{"c": ""}, {}]}), &shape, ""),
        [r#".a is null, and was "number""#, ".b[].c is missing", ".d is missing"]
    );
}
