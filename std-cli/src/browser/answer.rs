//! An answer to the page, in JSON.

use serde::Serialize;

use super::problem::Problem;

pub(super) fn success(value: impl Serialize) -> String {
    json(Ok(value))
}

pub(super) fn failure(problem: Problem) -> String {
    json(Err::<(), _>(problem))
}

fn json(answer: Result<impl Serialize, Problem>) -> String {
    serde_json::to_string(&answer).expect("answers are plain data")
}
