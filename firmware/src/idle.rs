//! The controller at rest: it takes jobs and plans, and starts searches and cuts.

use offcut_core::link::{Answer, CHUNK, Command, Heading, Report};

use crate::board::{Board, Port};
use crate::desk::{Desk, refused};
use crate::storage::{Storage, append};
use crate::{cutting, grbl, solving};

/// Runs the controller for ever. Each poll returns within a bounded amount of work.
pub async fn serve(board: impl Board, storage: &mut Storage) -> ! {
    let (mut desk, mut heading) = (Desk::new(board), None);
    // A restart in the middle of a cut leaves moves in the motion controller's buffer.
    desk.board.write(Port::Motion, &[grbl::RESET]);
    log!("started");
    loop {
        let command = desk.listen();
        let is_busy = command.is_some();
        // What starts a search or a cut answers the host itself, before it goes on.
        let refusal = match command {
            None => Ok(()),
            Some(Command::Solve(order)) => {
                solving::solve(&mut desk, storage, heading.as_ref(), &order).await
            }
            Some(Command::Cut { tool, sheet }) => {
                cutting::cut(&mut desk, storage, heading.as_ref(), tool, sheet).await
            }
            Some(command) => {
                obey(&command, &mut desk, storage, &mut heading).map(|answer| desk.answer(answer))
            }
        };
        if let Err(answer) = refusal {
            desk.answer(answer);
        }
        desk.pause(is_busy).await;
    }
}

fn obey(
    command: &Command,
    desk: &mut Desk<impl Board>,
    storage: &mut Storage,
    heading: &mut Option<Heading>,
) -> Result<Answer, Answer> {
    let (lists, is_open) = (
        &mut storage.lists,
        heading.is_some() && desk.report.plan.is_none(),
    );
    match command {
        Command::Begin(new) => {
            (desk.report, *heading) = (Report::default(), None);
            storage.begin(new)?;
            *heading = Some(*new);
        }
        // Nothing may change under a plan that has been verified.
        Command::Stock(_)
        | Command::Parts(_)
        | Command::Defects(_)
        | Command::Placements(_)
        | Command::Adopt
            if !is_open =>
        {
            return Err(refused("no job is being received"));
        }
        Command::Stock(rows) => append(&mut lists.stock, rows)?,
        Command::Parts(rows) => append(&mut lists.parts, rows)?,
        Command::Defects(rows) => append(&mut lists.defects, rows)?,
        Command::Placements(rows) => append(&mut storage.plan, rows)?,
        Command::Adopt => {
            let outcome = storage.verify(heading.as_ref())?;
            let (job, scale) = (
                storage.lists.job(heading.as_ref())?,
                heading.map(|heading| heading.scale),
            );
            scale.into_iter().try_for_each(|scale| {
                cutting::check_table(&job, &storage.plan, scale, desk.board.table())
            })?;
            desk.report.plan = Some(outcome);
        }
        Command::Fetch(_) if desk.report.plan.is_none() => {
            return Err(refused("the controller has no plan"));
        }
        Command::Fetch(from) => {
            return Ok(Answer::Placements(
                storage
                    .plan
                    .iter()
                    .skip(*from as usize)
                    .take(CHUNK)
                    .copied()
                    .collect(),
            ));
        }
        Command::Abort => desk.board.write(Port::Motion, &[grbl::RESET]),
        Command::Finish => {}
        _ => return Err(refused("nothing is being cut")),
    }
    Ok(Answer::Done)
}
