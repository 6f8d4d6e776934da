//! A program goes round each part, and so does not make the cuts on which some rules are judged.

use crate::error::{Annotate, Code, Diagnostic, Error, Result};
use crate::model::Job;

const REASON: &str = "a program cuts round each part, and does not follow the plan's cuts";

/// Refuses a job that such a program would spoil.
pub(super) fn check_job(job: &Job) -> Result<()> {
    job.refuse_bars("G-code")?;
    match job
        .cut_rules()
        .find(|rule| ["glass", "sequence"].contains(rule))
    {
        Some(rule) => Err(Error::new(
            Code::Unsupported,
            format_args!("G-code cannot keep the rule `{rule}`: {REASON}"),
        )
        .advise("cut by the steps of the PDF, or plan without the rule")),
        None => Ok(()),
    }
}

/// Names the rules that only the layout keeps. The sheets stay in order, so a pile is not one.
pub(crate) fn rules_not_followed(job: &Job) -> Option<Diagnostic> {
    let rules = Vec::from_iter(job.cut_rules().filter(|&rule| rule != "pile"));
    (!rules.is_empty()).then(|| {
        let text = format!("{REASON}, so it is not held to `{}`", rules.join("`, `"));
        Diagnostic::new(Code::Toolpath, text)
    })
}
