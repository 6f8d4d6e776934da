//! The list that `offcut algorithms` prints.

use offcut_core::Algorithm;

use crate::wording::put;

pub(super) fn list() -> String {
    let mut text = String::new();
    for description in Algorithm::all().map(Algorithm::description) {
        put!(
            text,
            "{}\n  {}\n  Solves: {}\n",
            description.name,
            description.summary,
            description.solves
        );
        for parameter in description.parameters {
            put!(text, "    {:<14}{}\n", parameter.name, parameter.help);
            put!(
                text,
                "    {:<14}{}; default {}\n",
                "",
                parameter.kind,
                parameter.default
            );
        }
        text.push('\n');
    }
    text + "Set a parameter with --param NAME=VALUE. With profile=controller, a search has the controller's memory and settings.\n"
}
