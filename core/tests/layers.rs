//! Holds the table of layers on the crate's front page true.

use std::fs;
use std::path::{Path, PathBuf};

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    paths
        .flat_map(|path| {
            if path.is_dir() {
                sources(&path)
            } else {
                vec![path]
            }
        })
        .collect()
}

/// What a file names from the crate's root, outside its comments and tests.
fn imports(text: &str) -> Vec<&str> {
    let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let lines = code
        .lines()
        .filter(|line| !line.trim_start().starts_with("//"));
    lines
        .flat_map(|line| line.split("crate::").skip(1))
        .map(|path| words(path)[0])
        .collect()
}

/// The folder from which the front page exports a name, or else the name itself.
fn origin<'a>(name: &'a str, page: &'a str) -> &'a str {
    let mut exports = page.split("\npub use ").skip(1).map(words);
    let export = exports.find(|words| words.contains(&name));
    export.map_or(name, |words| words[0])
}

fn words(text: &str) -> Vec<&str> {
    text.split(|letter: char| !letter.is_alphabetic() && letter != '_')
        .collect()
}

#[test]
fn each_folder_uses_only_those_above_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let page = fs::read_to_string(root.join("lib.rs")).unwrap();
    let rows = page.lines().filter_map(|line| line.strip_prefix("//! |"));
    let layers: Vec<_> = rows.filter_map(|row| row.split('`').nth(1)).collect();
    for path in sources(&root) {
        let mut names = path
            .strip_prefix(&root)
            .unwrap()
            .iter()
            .map(|name| name.to_str().unwrap());
        let (folder, Some(file)) = (names.next().unwrap(), names.next_back()) else {
            continue;
        };
        let place = layers.iter().position(|&layer| layer == folder);
        let place = place.unwrap_or_else(|| panic!("the table lacks {folder}"));
        if !file.contains("test") {
            for used in imports(&fs::read_to_string(&path).unwrap()) {
                assert!(
                    layers[..=place].contains(&origin(used, &page)),
                    "{path:?} uses `{used}`"
                );
            }
        }
    }
}
