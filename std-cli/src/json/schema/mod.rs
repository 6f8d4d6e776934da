//! JSON Schemas of the job and the plan.

mod job;
mod plan;
mod types;

use serde_json::{Value, json};

pub(crate) fn job_schema() -> String {
    let mut schema = job::job();
    schema["properties"]["entered"] =
        json!({"type": "object", "description": "The browser page's tables, which only it reads"});
    document("offcut job", schema)
}

pub(crate) fn plan_schema() -> String {
    document("offcut plan", plan::plan())
}

fn document(title: &str, mut schema: Value) -> String {
    schema["$schema"] = "https://json-schema.org/draft/2020-12/schema".into();
    schema["title"] = title.into();
    schema["properties"]["$schema"] = types::text();
    format!("{schema:#}\n")
}
