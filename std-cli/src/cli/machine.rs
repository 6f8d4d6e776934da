use crate::error::Result;
#[derive(clap::Args)]
pub(super) struct MachineArguments {}
pub(super) fn run(_: &MachineArguments) -> Result<Option<crate::Status>> { Ok(None) }
