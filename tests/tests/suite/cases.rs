//! Jobs that other optimisers get wrong, and lists as other programs export them. Each folder's
//! `expected.json` has the right answers.

use std::collections::BTreeSet;

use offcut_tests::repository;
use serde_json::{Value, json};

use crate::command::{Folder, list, parts_read};

fn expectations(folder: &str) -> Value {
    serde_json::from_slice(
        &std::fs::read(repository("tests/data").join(folder).join("expected.json")).unwrap(),
    )
    .unwrap()
}

fn check(source: &str, stem: &str) {
    let (all, folder) = (expectations(source), Folder::new());
    let entries = all.as_object().unwrap().iter();
    let entries: Vec<_> = entries.filter(|(key, _)| stem_of(key) == stem).collect();
    assert!(!entries.is_empty(), "{stem} has no expectation");
    for file in std::fs::read_dir(repository("tests/data").join(source)).unwrap() {
        let file = file.unwrap();
        std::fs::copy(file.path(), folder.path(file.file_name().to_str().unwrap())).unwrap();
    }
    for (key, expected) in entries {
        // A key that ends in `#2` runs its file a second time.
        compare(&folder, key.split('#').next().unwrap(), expected);
    }
}

fn stem_of(key: &str) -> &str {
    key.split('.').next().unwrap()
}

fn compare(folder: &Folder, name: &str, expected: &Value) {
    let run = folder.run(&format!(
        "solve {name} --json {}",
        expected["flags"].as_str().unwrap_or_default()
    ));
    if let Some(value) = expected["refused"].as_str() {
        run.exits(2).says(&[name, "line ", "column ", value]);
        return;
    }
    let plan = run
        .exits(if expected["complete"] == false { 3 } else { 0 })
        .plan();
    let (parts, placements) = (list(&plan["job"]["parts"]), || {
        list(&plan["sheets"])
            .iter()
            .flat_map(|sheet| list(&sheet["placements"]))
    });
    let right_edge = |placed: &Value| {
        let side = &parts[placed["part"].as_u64().unwrap() as usize][if placed["rotated"] == true {
            "height"
        } else {
            "width"
        }];
        Some(placed["x"].as_i64()? + side.as_i64()?)
    };
    for (key, wanted) in expected.as_object().unwrap() {
        let holding = |text: String| {
            if text.contains(wanted.as_str().unwrap()) {
                wanted.clone()
            } else {
                text.into()
            }
        };
        let seen = match key.as_str() {
            "flags" => continue,
            "complete" => json!(plan["status"] != "incomplete"),
            "sheets" => json!(list(&plan["sheets"]).len()),
            "placed" => json!(placements().count()),
            "value" => plan["value"].clone(),
            "least_value" => json!(plan["value"].as_i64().min(wanted.as_i64())),
            "reach_x" => json!(placements().filter_map(right_edge).max()),
            "parts" => parts_read(&plan),
            "materials" => json!(
                parts
                    .iter()
                    .map(|part| part["material"].as_str())
                    .collect::<BTreeSet<_>>()
                    .len()
            ),
            "banded_edges" => {
                let bands = |part: &Value| part["banding"].as_object().map_or(0, |it| it.len());
                let edges =
                    |part: &Value| bands(part) as u64 * part["quantity"].as_u64().unwrap_or(1);
                json!(parts.iter().map(edges).sum::<u64>())
            }
            "reason" => holding(plan["unplaced"].to_string()),
            "warns" => holding(run.errors.clone()),
            _ => panic!("unknown expectation {key}"),
        };
        assert_eq!(&seen, wanted, "{key}");
    }
}

macro_rules! cases {
    ($folder:ident: $($name:ident)*) => {
        mod $folder {
            $(
                #[test]
                fn $name() {
                    super::check(stringify!($folder), &stringify!($name).replace('_', "-"));
                }
            )*

            #[test]
            fn every_expectation_has_a_test() {
                let all = super::expectations(stringify!($folder));
                let stems = all.as_object().unwrap().keys().map(|key| super::stem_of(key));
                assert_eq!(super::BTreeSet::from_iter(stems).len(), [$(stringify!($name)),*].len());
            }
        }
    };
}

cases! {
    jobs:
    dropped_oversize_part grain_lock_respected kerf_at_edge_exact_fit limited_stock_big_sheet_reserved
    mixed_stock_best_size non_guillotine_pinwheel_allowed part_equals_sheet poor_layout_identical_parts
    poor_layout_three_parts remnant_last_sheet_compact remnant_roll_length remnant_used_first
    rounding_inch_exact_fit rounding_metric_pitch shortage_partial_plan stock_order_a
    trim_makes_part_too_long true_no_fit_shorter_sheet
}

cases! {
    cutlists:
    ambiguous_thousands bad_cell cutlist_optimizer cutlist_plus fusion inch_fractions maxcut
    opencutlist_de opencutlist_en packingsolver_items plain
}

cases! {
    found:
    chinese far_cell_in_other_sheet freecad_dimensions fusion_evo grain_along_length
    grain_orientation grain_sensitive ignored_column maxcut_ifnograin merged_material na_sizes
    one_size_column opencutlist_pt opencutlist_type opencutlist_undefined russian second_table
    sketchup_cutlist stock_as_material total_quantity unknown_language
}

cases! {
    exports:
    bounding_box box_axes colour_code comment_row core_name decor dimension_ab glass_type
    grain_in_header half_banding headerless_material indented_bom material_spacing md_headings
    order_form pattern_grain quantity_word size_header_varies stock_row tiny_sizes two_units
    zero_size_row
}

cases! {
    rules:
    first_cut_horizontal first_cut_vertical matched_fronts narrow_roll remnant_without_trim
    trim_two_edges
}

cases! {
    search:
    corner_defect fill four_sheets just_enough_sheets
}
