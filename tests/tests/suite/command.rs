//! Runs the command in a folder of its own.

use std::path::PathBuf;
use std::process::{Command, Output};

use offcut_tests::repository;
use serde_json::Value;
use tempfile::TempDir;

pub struct Folder(TempDir);

#[derive(Debug)]
pub struct Run {
    pub status: Option<i32>,
    pub out: String,
    pub errors: String,
}

impl Folder {
    /// With the manual's examples in it.
    pub fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        for name in ["kitchen.csv", "wardrobe.json"] {
            folder.write(
                name,
                std::fs::read(repository("docs/examples").join(name)).unwrap(),
            );
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> &Self {
        std::fs::write(self.path(name), bytes).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&std::fs::read(self.path(name)).unwrap()).into()
    }

    /// G-code without its header, as a controller streams it.
    pub fn program(&self, name: &str) -> String {
        let text = self.read(name);
        text.split_inclusive('\n')
            .skip_while(|line| line.starts_with('('))
            .collect()
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_offcut-under-test"));
        command
            .current_dir(&self.0)
            .env("XDG_CACHE_HOME", self.path("cache"))
            .args(arguments.split_whitespace());
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        self.command(arguments).output().unwrap().into()
    }

    /// With little work, and the plan as JSON.
    pub fn solve(&self, arguments: &str) -> Run {
        self.run(&format!("solve {arguments} --json --evaluations 500"))
    }
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let [out, errors] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self {
            status: output.status.code(),
            out,
            errors,
        }
    }
}

impl Run {
    #[track_caller]
    pub fn exits(&self, status: i32) -> &Self {
        assert_eq!(self.status, Some(status), "{}", self.errors);
        self
    }

    #[track_caller]
    pub fn says(&self, words: &[&str]) -> &Self {
        assert!(
            words.iter().all(|word| self.errors.contains(word)),
            "wanted {words:?} in: {}",
            self.errors
        );
        self
    }

    #[track_caller]
    pub fn plan(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("no plan: {}", self.errors))
    }

    /// The plan without what it says of how its list was read.
    #[track_caller]
    pub fn bare_plan(&self) -> Value {
        let mut plan = self.plan();
        let fields = plan.as_object_mut().unwrap();
        fields.retain(|name, _| !["warnings", "skipped", "racks"].contains(&name.as_str()));
        plan
    }
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

/// Each part's width, height, quantity and freedom to turn.
pub fn parts_read(plan: &Value) -> Value {
    let job = &plan["job"];
    let row = |part: &Value| {
        serde_json::json!([
            part["width"],
            part["height"],
            part["quantity"],
            part.get("rotation").unwrap_or(&job["rotation"])
        ])
    };
    list(&job["parts"]).iter().map(row).collect()
}
