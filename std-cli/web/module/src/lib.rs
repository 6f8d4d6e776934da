//! The library's half of the page, as JavaScript classes.

use std::time::Duration;

use offcut::browser;
use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance, js_name = now)]
    fn milliseconds() -> f64;
}

/// Answers the page's requests, in JSON.
#[wasm_bindgen]
#[derive(Default)]
pub struct Session(browser::Session);

#[wasm_bindgen]
impl Session {
    /// With no plan.
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// `bytes` are those of the file that is to be opened, if any.
    pub fn answer(&mut self, request: &str, bytes: Vec<u8>) -> String {
        self.0.answer(request, bytes)
    }

    /// The bytes of the file that the last answer describes.
    pub fn take_file(&mut self) -> Vec<u8> {
        self.0.take_file()
    }
}

/// A search for the plan of one job.
#[wasm_bindgen]
pub struct Search(browser::Search);

#[wasm_bindgen]
impl Search {
    /// Without `seconds`, the work is the command's fixed work.
    #[wasm_bindgen(constructor)]
    pub fn new(job: String, context: String, seconds: Option<u32>) -> Self {
        let limit = seconds.map(|seconds| Duration::from_secs(seconds.into()));
        let clock = || Duration::from_secs_f64(milliseconds() / 1000.0);
        Self(browser::Search::new(job, context, limit, clock))
    }

    /// Searches for a moment and reports in JSON, unless the last report has been given.
    pub fn advance(&mut self, is_stopped: bool) -> Option<String> {
        self.0.advance(is_stopped)
    }
}
